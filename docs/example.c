// Checks one query: example MODEL QUERY
// Build it with: cc example.c $(pkg-config --cflags --libs zonestep)
#include <stdio.h>
#include <stdlib.h>
#include <zonestep/zonestep.h>

static void print_result(const zonestep_result *result) {
    const enum zonestep_verdict verdict = zonestep_result_verdict(result);
    if (verdict == ZONESTEP_SATISFIED || verdict == ZONESTEP_VIOLATED)
        puts(verdict == ZONESTEP_SATISFIED ? "satisfied" : "violated");
    else
        puts(verdict == ZONESTEP_BOUND ? zonestep_result_bound(result) : zonestep_result_message(result));
    for (size_t i = 0; zonestep_result_warning(result, i); i++)
        printf("warning: %s\n", zonestep_result_warning(result, i));
}

int main(int count, char **arguments) {
    char *error = NULL;
    zonestep_model *model = count == 3 ? zonestep_model_read(arguments[1], NULL, &error) : NULL;
    if (!model) {
        fputs(error ? error : "usage: example MODEL QUERY\n", stderr);
        free(error);
        return EXIT_FAILURE;
    }
    zonestep_result *result = zonestep_verify(model, arguments[2], NULL);
    const int status = result ? EXIT_SUCCESS : EXIT_FAILURE;
    if (result)
        print_result(result);
    zonestep_result_free(result);
    zonestep_model_free(model);
    return status;
}
