/* The CUPS filter for printer bytes that a till has made. */
#include "filter/raw/raw_job.h"

int main(int argc, char **argv)
{
    return job_main(argc, argv, raw_job_print);
}
