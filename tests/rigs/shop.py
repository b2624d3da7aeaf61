"""escposctl's commands against a private cupsd, with the virtual printer on its queue."""
import contextlib
import json
import subprocess

from rigs import build
from rigs.till import Till


class Shop(Till):
    def run(self, command, *args, check=True, **keywords):
        """The patience is for a loaded machine; a later -t overrides it."""
        return build.escposctl(command, "-d", self.queue, "-t", 120, *args, check=check,
                               env=self.scheduler.env, **keywords)

    def start(self, command, *args):
        return subprocess.Popen([build.BUILD / "escposctl", command, "-d", self.queue, *args],
                                env=self.scheduler.env, text=True, stdout=subprocess.PIPE,
                                stderr=subprocess.PIPE)

    def json(self, command, *args):
        """The exit status and the JSON object."""
        result = self.run(command, "--json", *args, check=False)
        assert result.stdout, result.stderr
        return result.returncode, json.loads(result.stdout)

    def status(self):
        return self.json("status")

    def jobs(self, which="not-completed"):
        return self.scheduler.run("lpstat", "-W", which, "-o", self.queue).splitlines()


def shop_opener(scheduler):
    """For a fixture: opens one Shop, whose printer must have no complaint at the end."""
    def opened(model="a776", link="tcp", **keywords):
        shops.append(stack.enter_context(Shop(scheduler, link, model, **keywords)))
        return shops[-1]

    shops = []
    with contextlib.ExitStack() as stack:
        yield opened
        assert [shop.printer.paper().garbage for shop in shops] == [[]]


def queue_default(scheduler, queue, option):
    ppd = (scheduler.root / "etc" / "ppd" / f"{queue}.ppd").read_text()
    return ppd.split(f"\n*Default{option}: ")[1].split()[0]
