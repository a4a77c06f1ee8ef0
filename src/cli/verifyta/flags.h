// The flags of UPPAAL 5.0's verifyta. Mistakes, and flags that Zonestep cannot honour, raise FAULT_INPUT.
#ifndef ZONESTEP_CLI_VERIFYTA_FLAGS_H
#define ZONESTEP_CLI_VERIFYTA_FLAGS_H

#include "base/text.h"
#include "model/statistical_query.h"

enum setting {
    SETTING_NONE,
    SETTING_HELP,
    SETTING_VERSION,
    SETTING_LICENCE,
    SETTING_QUERY,
    SETTING_TRACE,
    SETTING_ZONES,
    SETTING_XTR_PREFIX,
    SETTING_XML_PREFIX,
    SETTING_NO_SUMMARY,
    SETTING_NO_PROGRESS,
    SETTING_NO_WARNINGS,
    SETTING_FIGURES,
    SETTING_SEED,
    SETTING_ALPHA,
    SETTING_BETA,
    SETTING_EPSILON,
    SETTING_LOWER_DELTA,
    SETTING_UPPER_DELTA,
    SETTING_BAR_WIDTH,
    SETTING_BAR_COUNT,
    SETTING_COUNT
};

// The last of a repeated flag counts.
struct flags {
    const char *texts[SETTING_COUNT]; // NULL if not given, and "" for a flag without a value
    double numbers[SETTING_COUNT];    // 0 if not given
    name_vector files;
};

// The first argument is the name of the command.
struct flags flags_parse(struct pool *pool, int count, char **arguments);

// As zonestep_options_set_precision() takes it.
struct precision {
    double error, confidence;
};

struct precision precision_for(const struct flags *flags, const struct statistical_query *query);

const char *flags_help(struct pool *pool);

#endif
