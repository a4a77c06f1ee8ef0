#include "cli/options.h"

#include "base/host.h"
#include "base/source.h"
#include "base/spelling.h"
#include "read/locate.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };

const struct command_syntax command_table[COMMAND_COUNT] = {
    [COMMAND_SIMULATE] =
        {"", "[MODEL [QUERIES]]",
         "step through a model, T2PC by default; without a terminal, read commands from standard input", 0, 2},
    [COMMAND_VERIFY] = {"verify", "MODEL [QUERIES]", "check queries: those of -q, else QUERIES, else the model's own",
                        1, 2},
    [COMMAND_EXPLORE] = {"explore", "MODEL", "visit the whole state space and count it", 1, 1},
    [COMMAND_CHECK] = {"check", "MODEL [QUERIES]", "read the model, and report errors and warnings", 1, 2},
    [COMMAND_REPLAY] = {"replay", "MODEL TRACE", "open a trace in the simulator", 2, 2},
    [COMMAND_SANITY] = {"sanity", "MODEL", "look for timelocks, deadlocks, Zeno loops, and unused locations and edges",
                        1, 1},
    [COMMAND_SWEEP] = {"sweep", "MODEL [QUERIES]",
                       "check queries for each value of a constant, given as -D NAME=LOW..HIGH", 1, 2},
    [COMMAND_COMPARE] =
        {"compare", "MODEL OTHER",
         "check that OTHER can match each step and delay of MODEL; FILE:MODULE names a module of Rabbit", 2, 2},
    [COMMAND_NEW] = {"new", "FILE", "write a small model and its queries, to start from", 1, 1},
    [COMMAND_CERTIFY] = {"certify", "MODEL CERTIFICATE", "check a certificate that verify saved, without a search", 2,
                         2},
    [COMMAND_CONVERT] = {"convert", "MODEL OUT [QUERIES]",
                         "write the model as UPPAAL XML (.xml), as XTA (.xta) or for TChecker (.tck)", 2, 3},
    [COMMAND_VERIFYTA] = {"verifyta", "[FLAGS] MODEL [QUERIES]",
                          "check queries with the flags and output of UPPAAL's verifyta; its -h lists them", 1, 2},
};

_Noreturn static void bad_value(const struct options *options, const char *option, const char *value,
                                const char *hint) {
    fail_at(options->pool, (struct span){0}, hint, "'%s' is not a value for %s", value, option);
}

static const enum zonestep_engine engines[] = {ZONESTEP_ENGINE_AUTO, ZONESTEP_ENGINE_FORWARD, ZONESTEP_ENGINE_BACKWARD,
                                               ZONESTEP_ENGINE_DIAGRAM};

static const char *engine_choice(size_t index) {
    return index < COUNT_OF(engines) ? zonestep_engine_name(engines[index]) : NULL;
}

static const char *relation_choice(size_t index) {
    return zonestep_relation_name((enum zonestep_relation)index);
}

static const char *speedup_choice(size_t index) {
    if (zonestep_speedup_name(index))
        return zonestep_speedup_name(index);
    return zonestep_speedup_name(index - 1) ? "all" : NULL;
}

static void set_engine(struct options *options, const char *value) {
    for (size_t i = 0; engine_choice(i); i++) {
        if (string_equal(value, engine_choice(i))) {
            zonestep_options_set_engine(options->search, engines[i]);
            return;
        }
    }
    bad_value(options, "--engine", value, "use auto, forward, backward or diagram");
}

static void set_relation(struct options *options, const char *value) {
    for (options->relation = ZONESTEP_SIMULATION; zonestep_relation_name(options->relation); options->relation++)
        if (string_equal(value, zonestep_relation_name(options->relation)))
            return;
    bad_value(options, "--relation", value, "use simulation, bisimulation, weak-simulation or weak-bisimulation");
}

static void add_hidden(struct options *options, const char *value) {
    for (const char *name = value;; name++) {
        const size_t length = strcspn(name, ",");
        PUSH(options->pool, &options->hidden, string_tidy(options->pool, name, length));
        if (!LAST(&options->hidden)[0])
            bad_value(options, "--hide", value, "give the names of events, between commas");
        name += length;
        if (!*name)
            return;
    }
}

static void set_threads(struct options *options, const char *value) {
    int64_t count = 0;
    if (!string_to_integer(value, 1, MOST_THREADS, &count))
        bad_value(options, "--threads", value,
                  string_format(options->pool, "give a number from 1 to %d", MOST_THREADS));
    zonestep_options_set_threads(options->search, (uint32_t)count);
}

// 0 for anything but a number.
static double number_in(const char *value) {
    char *end = NULL;
    const double number = strtod(value, &end);
    return *end ? 0 : number;
}

static void set_timeout(struct options *options, const char *value) {
    options->timeout = number_in(value);
    if (!(options->timeout > 0))
        bad_value(options, "--timeout", value, "give a positive number of seconds");
}

static void set_seed(struct options *options, const char *value) {
    int64_t seed = 0;
    if (!string_to_integer(value, 0, INT64_MAX, &seed))
        bad_value(options, "--seed", value, "give a whole number, from 0");
    zonestep_options_set_seed(options->search, (uint64_t)seed);
}

static void set_error(struct options *options, const char *value) {
    options->error = number_in(value);
    if (options->error == 0 || !zonestep_options_set_precision(options->search, options->error, 0, false))
        bad_value(options, "--error", value, "give a number from 0.000001 to 0.5; --rare is for smaller probabilities");
}

static void set_confidence(struct options *options, const char *value) {
    options->confidence = number_in(value);
    if (options->confidence == 0 || !zonestep_options_set_precision(options->search, 0, options->confidence, false))
        bad_value(options, "--confidence", value, "give a number from 0.5 to below 1, such as 0.99");
}

static void set_memory(struct options *options, const char *value) {
    static const char units[] = "KMGT";
    char *end = NULL;
    double size = strtod(value, &end);
    const char *unit = *end ? strchr(units, toupper((uint8_t)*end)) : NULL;
    if (unit) {
        size *= (double)((uint64_t)1 << 10 * (unit - units + 1));
        end += 1 + (end[1] == 'i');
    }
    end += toupper((uint8_t)*end) == 'B';
    if (*end || !(size >= 1 && size < 1e18))
        bad_value(options, "--memory", value, "give a size such as 512M or 4G");
    options->memory = (size_t)size;
}

static const char *speedup_names(struct pool *pool) {
    name_vector names = {0};
    for (size_t i = 0; zonestep_speedup_name(i); i++)
        PUSH(pool, &names, zonestep_speedup_name(i));
    return string_join(pool, &names, ", ");
}

static void drop_reduction(struct options *options, const char *value) {
    if (zonestep_options_switch_off(options->search, value))
        return;
    bad_value(options, "--without", value,
              string_format(options->pool, "use one of %s, all", speedup_names(options->pool)));
}

static void add_query(struct options *options, const char *value) {
    PUSH(options->pool, &options->queries, value);
}

static void add_override(struct options *options, const char *value) {
    PUSH(options->pool, &options->overrides, value);
}

static void set_trace(struct options *options, const char *value) {
    options->trace_path = value;
}

static void set_plot(struct options *options, const char *value) {
    options->plot_path = value;
}

static void set_certificate(struct options *options, const char *value) {
    options->certificate_path = value;
}

static void set_junit(struct options *options, const char *value) {
    options->junit_path = value;
}

static void set_shortest(struct options *options, const char *value) {
    (void)value;
    zonestep_options_set_trace(options->search, ZONESTEP_TRACE_SHORTEST);
}

static void set_fastest(struct options *options, const char *value) {
    (void)value;
    zonestep_options_set_trace(options->search, ZONESTEP_TRACE_FASTEST);
}

#define FOR(command) (1U << COMMAND_##command)
#define FLAG(field) .flag = offsetof(struct options, field)

enum {
    FOR_ANY = (1U << COMMAND_COUNT) - 1,
    FOR_ALL = FOR_ANY & ~FOR(NEW) & ~FOR(VERIFYTA), // that read a model by these options
    FOR_SEARCHES = FOR_ALL & ~FOR(CHECK) & ~FOR(COMPARE) & ~FOR(CERTIFY) & ~FOR(CONVERT),
    FOR_QUERIES = FOR(SIMULATE) | FOR(REPLAY) | FOR(VERIFY) | FOR(SWEEP) | FOR(CHECK) | FOR(CONVERT),
    FOR_TRACES = FOR(VERIFY) | FOR(SANITY) | FOR(EXPLORE),
};

const struct option_syntax option_table[] = {
    {"-q", "FORMULA", "a query, or the name of one in the query file; may be repeated", FOR_QUERIES,
     .apply = add_query},
    {"-D", "NAME=VALUE", "override a constant of the model; 0 and 1 serve for Booleans", FOR_ALL,
     .apply = add_override},
    {"--json", NULL, "write one JSON object a line, and nothing else", FOR_ALL & ~FOR(SIMULATE), FLAG(json)},
    {"--trace", "FILE", "save the counterexample or witness, if there is one", FOR_TRACES, .apply = set_trace},
    {"--certificate", "FILE", "save the evidence for a verdict, which certify checks", FOR(VERIFY),
     .apply = set_certificate},
    {"--junit", "FILE", "write the results as a JUnit report, for a CI system", FOR(VERIFY), .apply = set_junit},
    {"--show-trace", NULL, "print the counterexample or witness", FOR_TRACES | FOR(REPLAY), FLAG(show_trace)},
    {"--shortest", NULL, "give the trace with the fewest steps, for reachability", FOR_SEARCHES, .apply = set_shortest},
    {"--fastest", NULL, "give the trace that takes the least time, for reachability", FOR_SEARCHES,
     .apply = set_fastest},
    {"--check", NULL, "only validate the trace", FOR(REPLAY), FLAG(check_only)},
    {"--engine", "NAME", "auto, forward, backward or diagram: how the states are searched", FOR_SEARCHES,
     .apply = set_engine, .choice = engine_choice},
    {"--without", "NAME", "switch off a speed-up, such as symmetry, or all", FOR_SEARCHES | FOR(COMPARE),
     .apply = drop_reduction, .choice = speedup_choice},
    {"--seed", "N", "fix the random choices of statistical queries; 0 by default", FOR_SEARCHES, .apply = set_seed},
    {"--error", "E", "how far an estimated probability may be off; 0.05 by default", FOR_SEARCHES, .apply = set_error},
    {"--confidence", "C", "how sure an estimate or a test must be; 0.95 by default", FOR_SEARCHES,
     .apply = set_confidence},
    {"--rare", NULL, "estimate a very small probability, to a relative error of 0.1 by default", FOR_SEARCHES,
     FLAG(rare)},
    {"--plot", "FILE", "draw what statistical queries show, as .svg or .csv", FOR(VERIFY) | FOR(SWEEP),
     .apply = set_plot},
    {"--relation", "R", "simulation, which is the default, or bisimulation; either may have weak- in front",
     FOR(COMPARE), .apply = set_relation, .choice = relation_choice},
    {"--hide", "EVENT,...", "leave these events out of the steps of both models", FOR(COMPARE), .apply = add_hidden},
    {"--observer", NULL, "for TChecker: add a process that turns each reachability query into a label", FOR(CONVERT),
     FLAG(observer)},
    {"--symmetry", NULL, "count symmetric states once", FOR(EXPLORE), FLAG(counts_orbits)},
    {"--verbose", NULL, "say which methods are tried, for how long, and why they give up", FOR_TRACES | FOR(SWEEP),
     FLAG(verbose)},
    {"--threads", "N", "how many threads search; one for each core by default", FOR_ALL, .apply = set_threads},
    {"--timeout", "SECONDS", "give up on a query after this long", FOR_ALL, .apply = set_timeout},
    {"--memory", "SIZE", "give up at this much memory, as in 4G; what is free by default", FOR_ALL,
     .apply = set_memory},
    {"--help", NULL, "show this help, as 'zonestep help [COMMAND]' does", FOR_ANY, FLAG(help)},
    {"--version", NULL, "show the version", FOR_ANY, FLAG(version)},
};

const uint32_t option_count = COUNT_OF(option_table);

_Static_assert(COUNT_OF(option_table) <= 64, "each option has a bit in the mask of those used");

// Also finds a value that is attached, as in -DN=3 and --engine=backward.
static const struct option_syntax *find_option(const struct options *options, const char *argument,
                                               const char **attached) {
    struct spelling spelling = {.word = string_copy(options->pool, argument, strcspn(argument, "="))};
    for (const struct option_syntax *option = option_table; option < option_table + COUNT_OF(option_table); option++) {
        const size_t length = strlen(option->name);
        const bool is_short = length == 2;
        spelling_offer(&spelling, option->name);
        if (!string_starts_with(argument, option->name) || (argument[length] && !is_short && argument[length] != '='))
            continue;
        *attached = argument[length] ? argument + length + !is_short : NULL;
        return option;
    }
    fail_at(options->pool, (struct span){0},
            spelling_hint(options->pool, &spelling, "zonestep --help lists the options"), "unknown option '%s'",
            spelling.word);
}

// Returns how many further arguments it used.
static int apply_option(struct options *options, const char *argument, const char *next, uint64_t *used) {
    const char *value = NULL;
    const struct option_syntax *option =
        find_option(options, string_equal(argument, "-h") ? "--help" : argument, &value);
    const bool takes_next = option->value && !value;
    if (takes_next && !next)
        fail_at(options->pool, (struct span){0}, option->summary, "%s needs a value: %s", option->name, option->value);
    if (value && !option->value)
        fail_at(options->pool, (struct span){0}, "leave the value out", "%s takes no value", option->name);
    if (option->apply)
        option->apply(options, takes_next ? next : value);
    else
        *((bool *)options + option->flag) = true;
    *used |= UINT64_C(1) << (option - option_table);
    return takes_next;
}

static bool is_model_file(const char *word) {
    struct stat file;
    return stat(word, &file) == 0 && S_ISREG(file.st_mode);
}

// A model may have the name "help", or that of a command which came after the first release.
static void take_command(struct options *options) {
    if (options->operands.count && string_equal(options->operands.items[0], "help") && !is_model_file("help")) {
        options->help = true;
        options->operands.items++;
        options->operands.count--;
    }
    for (enum command_name name = COMMAND_VERIFY; options->operands.count && name < COMMAND_COUNT; name++) {
        if (string_equal(options->operands.items[0], command_table[name].name) &&
            (name < COMMAND_COMPARE || !is_model_file(command_table[name].name))) {
            options->command = name;
            options->operands.items++;
            options->operands.count--;
            return;
        }
    }
}

static void check_use(const struct options *options, uint64_t used) {
    const struct command_syntax *command = &command_table[options->command];
    const char *usage =
        string_format(options->pool, "zonestep %s%s%s", command->name, command->name[0] ? " " : "", command->operands);
    for (uint32_t i = 0; i < COUNT_OF(option_table); i++)
        if ((used >> i & 1U) && !option_applies(&option_table[i], options->command))
            fail_at(options->pool, (struct span){0}, "--help after a command lists its options",
                    "%s does not apply to %s", option_table[i].name,
                    command->name[0] ? command->name : "the simulator");
    if (options->operands.count < command->least || options->operands.count > command->most)
        fail_at(options->pool, (struct span){0}, string_format(options->pool, "usage: %s", usage), "too %s arguments",
                options->operands.count < command->least ? "few" : "many");
}

// A first word that is no file is more likely a misspelt command than a model.
static void check_spelling(const struct options *options) {
    if (options->command != COMMAND_SIMULATE || options->operands.count == 0 ||
        access(options->operands.items[0], F_OK) == 0)
        return;
    struct spelling spelling = {.word = options->operands.items[0]};
    for (enum command_name name = COMMAND_VERIFY; name < COMMAND_COUNT; name++)
        spelling_offer(&spelling, command_table[name].name);
    if (spelling.best)
        fail_at(options->pool, (struct span){0}, spelling_hint(options->pool, &spelling, NULL), "unknown command '%s'",
                spelling.word);
}

static void log_line(void *context, const char *line) {
    (void)context;
    fflush(stdout);
    fprintf(stderr, "zonestep: %s\n", line);
}

void options_parse(struct options *options, struct pool *pool, zonestep_options *search, int count, char **arguments) {
    *options = (struct options){.pool = pool, .search = search};
    uint64_t used = 0;
    bool only_operands = false;
    for (int i = 1; i < count; i++) {
        if (!only_operands && string_equal(arguments[i], "--"))
            only_operands = true;
        else if (only_operands || arguments[i][0] != '-' || !arguments[i][1])
            PUSH(pool, &options->operands, arguments[i]);
        else
            i += apply_option(options, arguments[i], i + 1 < count ? arguments[i + 1] : NULL, &used);
    }
    take_command(options);
    if (options->help || options->version)
        return;
    if (options->command == COMMAND_VERIFYTA)
        fail_at(pool, (struct span){0}, "'zonestep verifyta -h' lists its flags", "verifyta must be the first word");
    check_spelling(options);
    check_use(options, used);
    options->has_own_memory = options->memory != 0;
    options->memory = options->memory ? options->memory : host_usable_memory();
    zonestep_options_set_limits(search, options->timeout, options->memory);
    zonestep_options_set_precision(search, options->error, options->confidence, options->rare);
    zonestep_options_count_orbits(search, options->counts_orbits);
    zonestep_options_set_log(search, options->verbose ? log_line : NULL, NULL);
}

const char *options_help(const struct options *options) {
    struct text text = {.pool = options->pool};
    const bool all = options->command == COMMAND_SIMULATE;
    text_add(&text, "%sUsage:\n", all ? "Zonestep simulates and verifies networks of timed automata.\n\n" : "");
    for (enum command_name name = COMMAND_SIMULATE; name < COMMAND_COUNT; name++)
        if (all || name == options->command)
            text_add(&text, "  zonestep %s%s%s\n      %s\n", command_table[name].name,
                     command_table[name].name[0] ? " " : "", command_table[name].operands, command_table[name].summary);
    text_add(&text, "\nOptions:\n");
    for (const struct option_syntax *option = option_table; option < option_table + COUNT_OF(option_table); option++)
        if (all || option_applies(option, options->command))
            text_add(&text, "  %-18s %s\n",
                     string_format(options->pool, "%s %s", option->name, option->value ? option->value : ""),
                     option->summary);
    const name_vector bundled = locate_bundled_models(options->pool);
    text_add(
        &text,
        "\nMODEL is a file in the language of UPPAAL, RED, Rabbit or TChecker, or a bundled model.\n"
        "Bundled models: %s\n"
        "Speed-ups: %s\n"
        "Exit status: 0 as expected, 1 an unexpected verdict, 2 bad input or an error in the model, 3 undecided.\n",
        string_join(options->pool, &bundled, ", "), speedup_names(options->pool));
    return text_string(&text);
}
