"""How often a receipt's legacy encoding is detected, with no help from the job's language."""
import sys

from rigs import languages

SAMPLES = 100
TARGET = 0.95

print("\n| Read right (and wrong with no warning) | 2 lines | 10 lines | 30 lines |")
print("|---|---|---|---|")
missed = False
for encoding in languages.ENCODINGS:
    results = {count: languages.shares(encoding, count, SAMPLES) for count in (2, 10, 30)}
    cells = [f"{right:.0%}" + (f" ({silent:.0%})" if silent else "")
             for right, silent in results.values()]
    if results[10][0] < (1 if encoding == "cp1252" else TARGET):
        missed = True
        cells[1] += ": **missed**"
    print(f"| {encoding} | {' | '.join(cells)} |", flush=True)
sys.exit(missed)
