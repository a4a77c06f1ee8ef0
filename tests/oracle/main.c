// Compares the product with the oracle on random networks.
#include "generate.h"
#include "judge.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_FORMULAS = 3000, FORMULAS_PER_MODEL = 20, MOST_DRAWS = 12, MOST_FAILURES = 10 };

// A clock of the formula's multiplies the regions by about six.
enum { MOST_REGIONS = 10000, MOST_REGIONS_FOR_ONE_CLOCK = 4000, MOST_REGIONS_FOR_MORE = 1000 };

// Besides the default setting, each engine gets this many variants for a model. They rotate with the seed.
enum { VARIANTS_PER_ENGINE = 2, SETTINGS_PER_MODEL = 1 + ENGINES * VARIANTS_PER_ENGINE };

static const char usage[] =
    "usage: oracle [FORMULAS [FIRST_SEED [diagram | -FEATURE | +FEATURE]...]]\n"
    "  diagram asks only the diagram engine, and only for reachability. The features are all, and:";

#define FEATURE_NAME(identifier, name, odds) name,
static const char *const feature_names[] = {EACH_FEATURE(FEATURE_NAME)};

enum tally {
    TALLY_SATISFIED,
    TALLY_BOUND,
    TALLY_STRICT,
    TALLY_VARIABLE_CLOCK,
    TALLY_SYMMETRIC,
    TALLY_MODEL_ERROR,
    TALLY_MODEL_HAZARD,
    TALLY_AVERTED,
    TALLY_ATOM_ERROR,
    TALLY_ATOM_PROTECTED,
    TALLY_ATOM_HAZARD,
    TALLY_RUNS,
    TALLY_ERROR_RUNS,
    TALLY_OPEN_RUNS,
    TALLY_WHOLE_RUNS,
    TALLY_DIAGRAM_RUNS,
    TALLY_TRACES,
    TALLY_CERTIFICATES,
    TALLY_COUNT
};

static const char *const tally_texts[] = {
    [TALLY_SATISFIED] = "formulas hold",
    [TALLY_BOUND] = "asked for a bound",
    [TALLY_STRICT] = "of those were tightest bounds that are strict",
    [TALLY_VARIABLE_CLOCK] = "of those measured a clock with a variable index",
    [TALLY_SYMMETRIC] = "were checked under symmetry",
    [TALLY_MODEL_ERROR] = "had a reachable error in the model",
    [TALLY_MODEL_HAZARD] = "had only unreachable errors in the model",
    [TALLY_AVERTED] = "of those had one in a step that a committed location forbids",
    [TALLY_ATOM_ERROR] = "had a reachable error in an atom",
    [TALLY_ATOM_HAZARD] = "had only unreachable errors in their atoms",
    [TALLY_ATOM_PROTECTED] = "had an atom that fails only in states where it is not needed",
    [TALLY_RUNS] = "runs of the product",
    [TALLY_ERROR_RUNS] = "of them reported an error",
    [TALLY_OPEN_RUNS] = "of them gave up on the intervals of a clock that may have no bound",
    [TALLY_WHOLE_RUNS] = "of them gave only the tightest whole bound",
    [TALLY_DIAGRAM_RUNS] = "of them were answered by decision diagrams",
    [TALLY_TRACES] = "traces were validated",
    [TALLY_CERTIFICATES] = "verdicts were certified",
};

struct trial {
    uint64_t seed;
    uint32_t allowed; // features
    bool only_diagram;
    struct generator generator;
    int model_codes, model_variables; // how many of the generator's belong to the model
    struct region_graph *graph;
    struct product *product;
    char model_text[TEXT_SIZE], query[TEXT_SIZE];
    long passed, failed, tallies[TALLY_COUNT], by_feature[FEATURE_COUNT], by_setting[ENGINES][MAX_VARIANTS];
};

// What is being asked, for the report of a crash.
static char current_case[3 * TEXT_SIZE];

static void report_crash(int number) {
    (void)!write(STDOUT_FILENO, current_case, strlen(current_case));
    raise(number);
}

// A sanitizer's own handler says more.
static void catch_crash(int number) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
        sigaction(number, &(struct sigaction){.sa_handler = report_crash, .sa_flags = SA_RESETHAND}, NULL);
}

static void describe_case(struct trial *trial, struct setting setting) {
    FILE *file = fmemopen(current_case, sizeof current_case, "w");
    fprintf(file, "// seed %llu\n// zonestep verify random.xta -q '%s' ", (unsigned long long)trial->seed,
            trial->query);
    print_setting(file, setting);
    fprintf(file, "\n%s\n", trial->model_text);
    fclose(file);
}

// The report is a model file, with the rest in comments.
static void report_failure(struct trial *trial, struct question *question, struct setting setting,
                           struct expectation expectation, struct reply reply) {
    struct oracle_model *model = &trial->generator.model;
    const bool repeats = shrink(model, question, setting, &expectation, &reply);
    write_model(trial->model_text, model);
    write_question(trial->query, model, question);
    describe_case(trial, setting);
    printf("// FAILED: %s%s\n// expected %s%s%s\n// got %s\n%s",
           complaint_text(judge(model, question, &expectation, &reply)),
           repeats ? "" : ", which depends on timing or on the earlier queries", expectation.answer,
           expectation.answer[0] && expectation.may_fail ? " or " : "", expectation.may_fail ? "an error" : "",
           reply.text, current_case);
}

static struct setting setting_for(uint64_t seed, int index) {
    if (index == 0)
        return (struct setting){0};
    const uint64_t turn = seed * (SETTINGS_PER_MODEL - 1) + seed / (uint64_t)variant_count() + (uint64_t)index;
    return (struct setting){index % ENGINES, (int)(turn % (uint64_t)variant_count())};
}

// The diagram engine leaves any other question to the rest.
static bool is_reachability(const struct question *question) {
    const struct oracle_formula *formula = question->formula;
    return question->kind == QUESTION_FORMULA && (formula->kind == EF || formula->kind == AG) &&
           is_state_formula(formula->left);
}

static bool ask(struct trial *trial, struct question *question, struct expectation expectation) {
    const struct oracle_model *model = &trial->generator.model;
    bool used_symmetry = false;
    write_question(trial->query, model, question);
    for (int i = 0; i < SETTINGS_PER_MODEL; i++) {
        const struct setting setting = setting_for(trial->seed, i);
        if (setting.engine == ENGINES - 1 ? !is_reachability(question) : trial->only_diagram)
            continue;
        describe_case(trial, setting);
        const struct reply reply = product_ask(trial->product, trial->query, setting);
        if (judge(model, question, &expectation, &reply) != COMPLAINT_NONE) {
            report_failure(trial, question, setting, expectation, reply);
            return false;
        }
        used_symmetry |= reply.used_symmetry;
        trial->by_setting[setting.engine][setting.variant]++;
        trial->tallies[TALLY_RUNS]++;
        trial->tallies[TALLY_ERROR_RUNS] += reply.kind == REPLY_ERROR;
        trial->tallies[TALLY_OPEN_RUNS] += reply.kind == REPLY_UNDECIDED;
        trial->tallies[TALLY_WHOLE_RUNS] += reply.only_whole;
        trial->tallies[TALLY_DIAGRAM_RUNS] += reply.used_diagram;
        trial->tallies[TALLY_TRACES] += reply.has_trace;
        trial->tallies[TALLY_CERTIFICATES] += reply.certified[false] || reply.certified[true];
    }
    trial->tallies[TALLY_SYMMETRIC] += used_symmetry;
    trial->tallies[TALLY_SATISFIED] += strcmp(expectation.answer, "satisfied") == 0;
    trial->tallies[TALLY_STRICT] +=
        question->kind == QUESTION_TIGHTEST && strpbrk(expectation.answer, "<>") && !strchr(expectation.answer, '=');
    return true;
}

static void count_coverage(struct trial *trial, const struct question *question) {
    const struct oracle_model *model = &trial->generator.model;
    struct region_graph *graph = trial->graph;
    const bool atom_fails = question_error(model, graph, question);
    const struct code *index = question->measure && is_clock(question->measure) ? question->measure->parts[0] : NULL;
    trial->tallies[TALLY_BOUND] += question->kind != QUESTION_FORMULA;
    trial->tallies[TALLY_VARIABLE_CLOCK] += index && index->kind != CODE_CONSTANT;
    trial->tallies[TALLY_MODEL_ERROR] += graph->error != NULL;
    trial->tallies[TALLY_MODEL_HAZARD] += !graph->error && model_has_hazard(model);
    trial->tallies[TALLY_AVERTED] += !graph->error && graph->averts_error;
    trial->tallies[TALLY_ATOM_ERROR] += atom_fails;
    trial->tallies[TALLY_ATOM_HAZARD] += !atom_fails && formula_has_hazard(question->formula);
    trial->tallies[TALLY_ATOM_PROTECTED] += !atom_fails && fails_somewhere(model, graph, question->formula);
    for (int feature = 0; feature < FEATURE_COUNT; feature++)
        trial->by_feature[feature] += trial->generator.features >> feature & 1;
}

// Most random hazards fail, and then `error` is always a right answer. So in most models and questions each one that
// fails is made harmless, which leaves those that the clocks, the locations or a premise protect.
static void defuse(struct code *hazard) {
    *hazard = *hazard->harmless;
}

static struct region_graph *build_defused_graph(struct generator *generator) {
    const struct scope dice = {.generator = generator};
    for (int left = one_in(&dice, 3) ? one_in(&dice, 4) : MAX_CODES;; left--) {
        struct region_graph *graph = build_graph(&generator->model, MOST_REGIONS, left > 0);
        if (!graph || !graph->error || left == 0)
            return graph;
        defuse(graph->error);
        free_graph(graph);
    }
}

// A hazard in a function belongs to the model, whose graph is already built.
static void defuse_question(struct trial *trial, const struct question *question, const struct code *first_own) {
    for (;;) {
        struct code *hazard = question_error(&trial->generator.model, trial->graph, question);
        if (!hazard || hazard < first_own)
            return;
        defuse(hazard);
    }
}

static bool is_trivial_bound(enum question_kind kind, const char *answer) {
    return strcmp(answer, "none") == 0 || strcmp(answer, kind == QUESTION_INFIMUM ? ">=0" : "<=0") == 0 ||
           (kind == QUESTION_TIGHTEST && strcmp(answer, "unbounded") == 0);
}

// Most random bounds are trivial, so they get several draws. A question uses the generator's room after the model's.
static struct expectation draw_question(struct trial *trial, enum question_kind kind, int spare_clocks,
                                        struct question *question) {
    struct generator *generator = &trial->generator;
    const struct scope dice = {.generator = generator};
    for (int draws = one_in(&dice, 5) ? 1 : MOST_DRAWS;; draws--) {
        do {
            generator->code_count = trial->model_codes;
            generator->model.variable_count = trial->model_variables;
            *question = generate_question(generator, kind, spare_clocks);
        } while (trial->only_diagram && !is_reachability(question));
        if (!one_in(&dice, 3))
            defuse_question(trial, question, &generator->codes[trial->model_codes]);
        const struct expectation expectation = expect(&generator->model, trial->graph, question);
        if (draws == 1 || !is_trivial_bound(kind, expectation.answer))
            return expectation;
    }
}

static void try_questions(struct trial *trial, int regions) {
    static const enum question_kind last[] = {QUESTION_TIGHTEST, QUESTION_TIGHTEST, QUESTION_INTERVALS,
                                              QUESTION_INFIMUM, QUESTION_SUPREMUM};
    const int spare_clocks = regions <= MOST_REGIONS_FOR_MORE ? MAX_CLOCKS : regions <= MOST_REGIONS_FOR_ONE_CLOCK;
    trial->model_codes = trial->generator.code_count;
    trial->model_variables = trial->generator.model.variable_count;
    for (int i = FORMULAS_PER_MODEL; i-- > 0;) {
        struct question question;
        const bool is_last = i < (int)(sizeof last / sizeof *last) && !trial->only_diagram;
        const enum question_kind kind = is_last ? last[i] : QUESTION_FORMULA;
        const struct expectation expectation = draw_question(trial, kind, spare_clocks, &question);
        count_coverage(trial, &question);
        if (!ask(trial, &question, expectation)) {
            trial->failed++;
            return;
        }
        trial->passed++;
    }
}

// Most networks that hardly move are passed over.
static bool is_dull(uint64_t seed, int regions) {
    enum { FEW_REGIONS = 40 };
    return regions < FEW_REGIONS && seed % 4 != 0;
}

static void try_model(struct trial *trial) {
    char message[REPLY_SIZE];
    snprintf(trial->query, sizeof trial->query, "true");
    generate_model(&trial->generator, trial->seed, trial->allowed);
    trial->graph = build_defused_graph(&trial->generator);
    const int regions = trial->graph ? trial->graph->count : 0;
    if (regions && !is_dull(trial->seed, regions)) {
        write_model(trial->model_text, &trial->generator.model);
        describe_case(trial, (struct setting){0});
        trial->product = product_load(trial->model_text, message);
        if (trial->product) {
            try_questions(trial, regions);
        } else {
            printf("// FAILED: %s\n// got %s\n%s", complaint_text(COMPLAINT_LOADING), message, current_case);
            trial->failed++;
        }
        product_free(trial->product);
    }
    free_graph(trial->graph);
}

static long fewest_runs(const struct trial *trial) {
    long fewest = LONG_MAX;
    for (int engine = 0; engine < ENGINES; engine++)
        for (int variant = 0; variant < variant_count(); variant++)
            fewest = trial->by_setting[engine][variant] < fewest ? trial->by_setting[engine][variant] : fewest;
    return fewest;
}

static void print_summary(const struct trial *trial) {
    for (int tally = 0; tally < TALLY_COUNT; tally++)
        printf("%8ld %s\n", trial->tallies[tally], tally_texts[tally]);
    puts("Formulas by feature:");
    for (int feature = 0; feature < FEATURE_COUNT; feature++)
        printf("%8ld %s\n", trial->by_feature[feature], feature_names[feature]);
    printf("Each of %d settings had at least %ld runs.\n", ENGINES * variant_count(), fewest_runs(trial));
    printf("oracle: %ld passed, %ld failed\n", trial->passed, trial->failed);
}

static bool switch_feature(uint32_t *allowed, const char *argument) {
    const bool has_sign = argument[0] == '+' || argument[0] == '-';
    uint32_t bits = has_sign && strcmp(argument + 1, "all") == 0 ? UINT32_MAX : 0;
    for (int feature = 0; has_sign && feature < FEATURE_COUNT; feature++)
        bits |= strcmp(argument + 1, feature_names[feature]) == 0 ? 1U << feature : 0;
    *allowed = argument[0] == '+' ? *allowed | bits : *allowed & ~bits;
    return bits != 0;
}

int main(int count, char **arguments) {
    static struct trial trial;
    const long wanted = count > 1 ? strtol(arguments[1], NULL, 10) : DEFAULT_FORMULAS;
    bool understood = wanted > 0;
    trial.allowed = UINT32_MAX;
    for (int i = 3; i < count; i++) {
        const bool is_diagram = strcmp(arguments[i], "diagram") == 0;
        trial.only_diagram |= is_diagram;
        understood &= is_diagram || switch_feature(&trial.allowed, arguments[i]);
    }
    if (!understood) {
        fputs(usage, stderr);
        for (int feature = 0; feature < FEATURE_COUNT; feature++)
            fprintf(stderr, " %s%s", feature_names[feature], feature + 1 < FEATURE_COUNT ? "" : "\n");
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    catch_crash(SIGSEGV);
    catch_crash(SIGABRT);
    for (trial.seed = count > 2 ? strtoull(arguments[2], NULL, 10) : 1;
         trial.passed + trial.failed < wanted && trial.failed < MOST_FAILURES; trial.seed++)
        try_model(&trial);
    print_summary(&trial);
    return trial.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
