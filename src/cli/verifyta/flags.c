#include "cli/verifyta/flags.h"

#include "base/source.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum value_kind { VALUE_NONE, VALUE_TEXT, VALUE_WHOLE, VALUE_REAL };

struct value {
    enum value_kind kind;
    double low, high;
};

// A flag that sets nothing and is not refused only tunes UPPAAL's search, or serves queries that Zonestep refuses.
struct flag {         // NOLINT(clang-analyzer-optin.performance.Padding): in the order in which a row reads best
    char letter;      // or 0
    const char *name; // may be NULL
    struct value value;
    enum setting setting;
    const char *words;    // for the help if it sets something, or else the hint with which it is refused
    const char *harmless; // the values with which it is not refused, between blanks
};

// clang-format off
#define SWITCH {VALUE_NONE, 0, 0}
#define TEXT {VALUE_TEXT, 0, 0}
#define UP_TO(high) {VALUE_WHOLE, 0, high}
#define WHOLE UP_TO(UINT32_MAX)
#define REAL {VALUE_REAL, 0, INFINITY}
#define CHANCE {VALUE_REAL, 1e-12, 0.5}
#define MARGIN {VALUE_REAL, 1e-6, 0.5}
#define ACCEPTED SETTING_NONE, NULL, NULL
#define REFUSED(hint) SETTING_NONE, hint, NULL
#define ONLY(values, hint) SETTING_NONE, hint, values

static const char exact[] = "Zonestep does not approximate; leave it out for an exact answer";
static const char plots[] = "'zonestep verify --plot FILE.csv' saves the data of statistical queries";
static const char odds[] = "a comparison tells odds of 0.9 from odds of 1.1";

static const struct flag table[] = {
    {'h', "help", SWITCH, SETTING_HELP, "print this help", NULL},
    {'v', "version", SWITCH, SETTING_VERSION, "print the version", NULL},
    {0, "query-index", WHOLE, SETTING_QUERY, "check only this query, counted from 0", NULL},
    {'t', "diagnostic", UP_TO(2), SETTING_TRACE, "give a trace: 0 any, 1 the shortest, 2 the fastest", NULL},
    {'y', "post-symbolic", SWITCH, SETTING_ZONES, "print it with zones instead of delays", NULL},
    {'Y', "pre-symbolic", SWITCH, SETTING_ZONES, "the same", NULL},
    {'f', "prefix", TEXT, SETTING_XTR_PREFIX, "save the trace of query N as arg-N.xtr and arg-N", NULL},
    {'X', "save-trace", TEXT, SETTING_XML_PREFIX, "save the Nth trace as argN.xml", NULL},
    {'q', "nosummary", SWITCH, SETTING_NO_SUMMARY, "print no summary of the options", NULL},
    {'s', "silence-progress", SWITCH, SETTING_NO_PROGRESS, "show no progress line", NULL},
    {'W', NULL, SWITCH, SETTING_NO_WARNINGS, "print no warnings", NULL},
    {'u', "summary", SWITCH, SETTING_FIGURES, "print states, time and memory after each query", NULL},
    {'r', "seed", UP_TO(0x1p53), SETTING_SEED, "seed of the statistical queries; by default the time", NULL},
    {'a', "alpha", CHANCE, SETTING_ALPHA, "chance that an interval or a test is wrong", NULL},
    {'B', "beta", CHANCE, SETTING_BETA, "the same for a test; the smaller counts", NULL},
    {'E', "epsilon", MARGIN, SETTING_EPSILON, "half the width of a probability's interval", NULL},
    {'p', "lower-delta", MARGIN, SETTING_LOWER_DELTA, "indifference of a test around its threshold", NULL},
    {'P', "upper-delta", MARGIN, SETTING_UPPER_DELTA, "the same; the smaller counts", NULL},
    {'w', "histogram-bar-width", REAL, SETTING_BAR_WIDTH, "width of a histogram's bars", NULL},
    {0, "histogram-bar-count", WHOLE, SETTING_BAR_COUNT, "or their number", NULL},
    {'k', "key", TEXT, SETTING_LICENCE, "has no effect: no licence is needed", NULL},
    {'l', "lease", WHOLE, SETTING_LICENCE, "likewise", NULL},

    {'o', "search-order", UP_TO(4), ACCEPTED},
    {'b', NULL, SWITCH, ACCEPTED},
    {'d', NULL, SWITCH, ACCEPTED},
    {'C', NULL, SWITCH, ACCEPTED},
    {'S', "statespace-consumption", UP_TO(3), ACCEPTED},
    {'T', "reuse-statespace", SWITCH, ACCEPTED},
    {'n', "extrapolation", UP_TO(4), ACCEPTED},
    {'H', "hashtable-size", WHOLE, ACCEPTED},
    {0, "discrete-representation", UP_TO(1), ACCEPTED},
    {0, "random-semantics", UP_TO(1), ACCEPTED},
    {0, "rand-heur", UP_TO(4), ACCEPTED},
    {0, "rdepth", WHOLE, ACCEPTED},
    {0, "rtimeout", REAL, ACCEPTED},
    {'R', "resolution", WHOLE, ACCEPTED},
    {'D', "discretization", REAL, ACCEPTED},
    {0, "truncation-error", REAL, ACCEPTED},
    {0, "truncation-time-error", REAL, ACCEPTED},
    {0, "backwards-order", UP_TO(1), ACCEPTED},
    {0, "priority-order", UP_TO(4), ACCEPTED},
    {0, "strategy-store", UP_TO(1), ACCEPTED},
    {0, "generate-strategy", UP_TO(2), ACCEPTED},
    {0, "learning-method", {VALUE_WHOLE, -1, 5}, ACCEPTED},
    {0, "good-runs", WHOLE, ACCEPTED},
    {0, "total-runs", WHOLE, ACCEPTED},
    {0, "runs-pr-state", WHOLE, ACCEPTED},
    {0, "eval-runs", WHOLE, ACCEPTED},
    {0, "max-iterations", WHOLE, ACCEPTED},
    {0, "max-imitation", WHOLE, ACCEPTED},
    {0, "reset-no-better", WHOLE, ACCEPTED},
    {0, "max-reset-learning", WHOLE, ACCEPTED},
    {0, "filter", UP_TO(2), ACCEPTED},
    {0, "random-search-limit", REAL, ACCEPTED},
    {0, "deterministic-search-limit", REAL, ACCEPTED},
    {0, "qlearning-alpha", REAL, ACCEPTED},
    {0, "split-upper-t", REAL, ACCEPTED},
    {0, "split-lower-t", REAL, ACCEPTED},
    {0, "split-ks", REAL, ACCEPTED},
    {0, "split-filter-rate", REAL, ACCEPTED},
    {0, "split-filter-val", REAL, ACCEPTED},
    {0, "discount", REAL, ACCEPTED},
    {0, "indifference-smoothing", REAL, ACCEPTED},
    {0, "indifference-scale", REAL, ACCEPTED},

    {0, "state-representation", UP_TO(3), ONLY("0 1", exact)},
    {0, "exploration", UP_TO(1), ONLY("0", exact)},
    {'O', "simulation-format", TEXT, ONLY("std", plots)},
    {'i', "u0", REAL, ONLY("0.9", odds)},
    {'j', "u1", REAL, ONLY("1.1", odds)},
    {'c', "parametric-comp", UP_TO(1), ONLY("0", "ask one comparison for each bound")},
    {0, "test-alpha", REAL, ONLY("0", "'zonestep verify' compares each verdict with the expected one")},

    {'A', NULL, SWITCH, REFUSED(exact)},
    {'Z', NULL, SWITCH, REFUSED(exact)},
    {'M', "modest", SWITCH, REFUSED("the updates of a step run one after the other, as is usual in UPPAAL")},
    {'x', "save-document", TEXT, REFUSED("'zonestep convert MODEL OUT.xml' writes a model")},
    {'G', "fmu", TEXT, REFUSED("Zonestep writes no functional mock-up units")},
    {'V', "smc-coverage", SWITCH, REFUSED("'zonestep sanity' finds the edges that are never taken")},
    {'L', "probability-log", TEXT, REFUSED(plots)},
    {'F', "sampling-time", TEXT, REFUSED(plots)},
    {0, "lease-request", SWITCH, REFUSED("no licence is needed")},
    {0, "lease-install", SWITCH, REFUSED("no licence is needed")},
    {0, "stdc-version", SWITCH, REFUSED("'ldd' tells which C library a program uses")},
};
// clang-format on

// What getopt_long() returns for a file, and for the long name of the first row.
enum { CODE_OF_FILE = 1, FIRST_LONG_CODE = 256 };

static const struct flag *find_flag(int code) {
    if (code >= FIRST_LONG_CODE)
        return &table[code - FIRST_LONG_CODE];
    for (const struct flag *flag = table; code && flag < table + COUNT_OF(table); flag++)
        if (flag->letter == code)
            return flag;
    return NULL;
}

static const char *spelling_of(struct pool *pool, const struct flag *flag, bool is_long) {
    return is_long ? string_format(pool, "--%s", flag->name) : string_format(pool, "-%c", flag->letter);
}

static double read_number(struct pool *pool, const char *spelling, struct value value, const char *text) {
    char *end = NULL;
    const double number = strtod(text, &end);
    if (end > text && !*end && isfinite(number) && number >= value.low && number <= value.high &&
        (value.kind == VALUE_REAL || number == floor(number)))
        return number;
    fail_at(pool, (struct span){0}, NULL, "%s takes a %snumber from %.16g%s, not '%s'", spelling,
            value.kind == VALUE_WHOLE ? "whole " : "", value.low,
            isfinite(value.high) ? string_format(pool, " to %.16g", value.high) : " on",
            string_tidy(pool, text, strlen(text)));
}

static bool is_refused(struct pool *pool, const struct flag *flag, const char *value) {
    return flag->setting == SETTING_NONE && flag->words &&
           !(flag->harmless && strstr(string_format(pool, " %s ", flag->harmless), string_format(pool, " %s ", value)));
}

static void apply(struct pool *pool, struct flags *flags, int code, const char *text) {
    const struct flag *flag = find_flag(code);
    const char *spelling = spelling_of(pool, flag, code >= FIRST_LONG_CODE);
    const bool is_number = flag->value.kind >= VALUE_WHOLE;
    const double number = is_number ? read_number(pool, spelling, flag->value, text) : 0;
    const char *value = is_number ? string_format(pool, "%g", number) : string_tidy(pool, text, strlen(text));
    if (is_refused(pool, flag, value))
        fail_at(pool, (struct span){0}, flag->words, "%s%s%s is not supported", spelling, flag->harmless ? " " : "",
                flag->harmless ? value : "");
    flags->texts[flag->setting] = text;
    flags->numbers[flag->setting] = number;
}

_Noreturn static void reject(struct pool *pool, bool lacks_value, const char *argument) {
    static const char hint[] = "-h lists the flags";
    const struct flag *flag = find_flag(optopt);
    if (flag)
        fail_at(pool, (struct span){0}, hint, "%s %s", spelling_of(pool, flag, optopt >= FIRST_LONG_CODE),
                lacks_value ? "needs a value" : "takes no value");
    const char *unknown = optopt ? string_format(pool, "-%c", optopt) : argument;
    fail_at(pool, (struct span){0}, hint, "unknown flag '%s'", string_tidy(pool, unknown, strlen(unknown)));
}

struct flags flags_parse(struct pool *pool, int count, char **arguments) {
    struct text letters = {.pool = pool};
    struct option *names = NEW_ARRAY(pool, struct option, COUNT_OF(table) + 1);
    text_add(&letters, "-:"); // files may stand among the flags, and mistakes are left to us
    for (uint32_t row = 0, named = 0; row < COUNT_OF(table); row++) {
        const bool has_value = table[row].value.kind != VALUE_NONE;
        if (table[row].letter)
            text_add(&letters, "%c%s", table[row].letter, has_value ? ":" : "");
        if (table[row].name)
            names[named++] = (struct option){table[row].name, has_value, NULL, FIRST_LONG_CODE + (int)row};
    }
    struct flags flags = {0};
    for (int code = 0; (code = getopt_long(count, arguments, text_string(&letters), names, NULL)) != -1;) {
        if (code == '?' || code == ':')
            reject(pool, code == ':', arguments[optind - 1]);
        if (code == CODE_OF_FILE)
            PUSH(pool, &flags.files, optarg);
        else
            apply(pool, &flags, code, optarg ? optarg : "");
    }
    for (int i = optind; i < count; i++)
        PUSH(pool, &flags.files, arguments[i]);
    return flags;
}

static double number_or(const struct flags *flags, enum setting setting, double usual) {
    return flags->texts[setting] ? flags->numbers[setting] : usual;
}

// Zonestep's tests have one risk and one indifference for both sides, so they take the stricter of UPPAAL's two.
struct precision precision_for(const struct flags *flags, const struct statistical_query *query) {
    static const double usual_risk = 0.05;
    static const double usual_delta = 0.01;
    const double alpha = number_or(flags, SETTING_ALPHA, usual_risk);
    if (query->statistic != STATISTIC_TEST && query->statistic != STATISTIC_COMPARISON)
        return (struct precision){flags->numbers[SETTING_EPSILON], 1 - alpha};
    return (struct precision){
        fmin(number_or(flags, SETTING_LOWER_DELTA, usual_delta), number_or(flags, SETTING_UPPER_DELTA, usual_delta)),
        1 - fmin(alpha, number_or(flags, SETTING_BETA, usual_risk))};
}

static const char *both_spellings(struct pool *pool, const struct flag *flag) {
    return flag->letter && flag->name ? string_format(pool, "-%c [ --%s ]", flag->letter, flag->name)
                                      : spelling_of(pool, flag, !flag->letter);
}

static void add_usage(struct text *text, const struct flag *flag) {
    struct pool *pool = text->pool;
    const char *names = both_spellings(pool, flag);
    text_add(text, "  %-33s %s\n", string_format(pool, "%s%s", names, flag->value.kind == VALUE_NONE ? "" : " arg"),
             flag->words);
}

static void add_list(struct text *text, const char *title, bool refused, bool with_values) {
    enum { WIDTH = 90 };
    size_t column = WIDTH;
    text_add(text, "\n%s", title);
    for (const struct flag *flag = table; flag < table + COUNT_OF(table); flag++) {
        if (flag->setting != SETTING_NONE || (flag->words != NULL) != refused ||
            (flag->harmless != NULL) != with_values)
            continue;
        const char *name = both_spellings(text->pool, flag);
        const char *entry = with_values ? string_format(text->pool, "%s <%s>", name, flag->harmless) : name;
        const bool is_full = column + strlen(entry) >= WIDTH;
        column = (is_full ? 0 : column) + strlen(entry) + 2;
        text_add(text, "%s  %s", is_full ? "\n" : "", entry);
    }
    text_add(text, "\n");
}

const char *flags_help(struct pool *pool) {
    struct text text = {.pool = pool};
    text_add(&text, "Usage: verifyta [OPTION]... MODEL [QUERY]\n"
                    "Zonestep checks the queries of the file QUERY, or else those of the model, and answers\n"
                    "in the words of UPPAAL's verifyta.\n\n");
    for (const struct flag *flag = table; flag < table + COUNT_OF(table); flag++)
        if (flag->setting != SETTING_NONE)
            add_usage(&text, flag);
    add_list(&text, "Accepted without effect, since they only tune UPPAAL's engines:", false, false);
    add_list(&text, "Accepted only with these values:", true, true);
    add_list(&text, "Refused:", true, false);
    text_add(&text, "\nWith UPPAAL_COMPILE_ONLY set, it prints the model's intermediate form and stops.\n"
                    "Exit status: 0 if every query has an answer, whichever; otherwise 1.\n");
    return text_string(&text);
}
