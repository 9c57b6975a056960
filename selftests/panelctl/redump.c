// SPDX-License-Identifier: GPL-2.0
/* redump MODEL FILE: prints a dump as restore understands it, without a display. */
#include <stdlib.h>

#include "client/dump_file.h"

int main(int argc, char **argv)
{
	struct disp_model *model = NULL;
	struct disp_ini *ini = NULL;
	struct dump dump;
	bool failed;

	if (argc != 3)
		return 2;
	failed = disp_model_load(argv[1], &model) || disp_ini_read(argv[2], &ini) ||
		 dump_read(ini, model, &dump);
	if (failed) {
		fprintf(stderr, "%s\n", disp_error_message());
	} else {
		dump_write(&dump, stdout);
		dump_free(&dump);
	}
	disp_ini_free(ini);
	disp_model_free(model);
	return failed;
}
