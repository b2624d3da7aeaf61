/* escposctl's commands. Each takes its own arguments, with its name as argv[0], answers --help,
 * and returns an enum cli_status. */
#ifndef TOOLS_COMMANDS_H
#define TOOLS_COMMANDS_H

int setup_main(int argc, char **argv);
int list_main(int argc, char **argv);
int remove_main(int argc, char **argv);
int print_main(int argc, char **argv);
int selftest_main(int argc, char **argv);
int status_main(int argc, char **argv);
int drawer_main(int argc, char **argv);
int paper_main(int argc, char **argv);
int logo_main(int argc, char **argv);
int micr_main(int argc, char **argv);
int info_main(int argc, char **argv);
int journal_main(int argc, char **argv);
int preview_main(int argc, char **argv);
int render_main(int argc, char **argv);
int dump_main(int argc, char **argv);
int simulate_main(int argc, char **argv);

#endif
