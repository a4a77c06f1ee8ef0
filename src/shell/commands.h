// The table of commands, and what their implementations share.
#ifndef ZONESTEP_SHELL_COMMANDS_H
#define ZONESTEP_SHELL_COMMANDS_H

#include "shell/state.h"
#include "sim/stepping.h"
#include "view/plots/plot.h"

enum completion { COMPLETE_NOTHING, COMPLETE_NAMES, COMPLETE_WORDS, COMPLETE_VIEWS, COMPLETE_COMMANDS, COMPLETE_FILES };

struct call {
    struct shell *shell;
    struct session *session;
    struct pool *pool;
    const struct command *command;
    struct span rest; // the arguments not yet taken
};

enum trait {
    NEEDS_NO_MODEL = 1, // it works while the model has never loaded
    YIELDS = 2,         // a line that the model can read as an expression or a query is one
    NEEDS_ZONES = 4,    // it does not apply to a stochastic run
    NEEDS_RUN = 8,      // it does not apply to a game; NEEDS_ZONES implies that
};

struct command {
    const char *name, *alias; // a row without a function is a heading
    const char *arguments, *summary;
    enum completion completion; // for COMPLETE_WORDS, the lower-case words in `arguments`
    uint32_t traits;
    void (*run)(struct call *call);
    const char *abbreviation; // as in gdb; it always yields. May be NULL
};

extern const struct command commands[];
extern const uint32_t command_count;

const struct command *command_find(const char *name);

// arguments.c. Taking an argument that is missing or wrong raises.
bool call_has_more(const struct call *call);
struct span call_take_word(struct call *call);
struct span call_take_rest(struct call *call);
const char *call_take_path(struct call *call);
uint32_t call_take_number(struct call *call, uint32_t low, uint32_t high);
uint32_t call_take_count(struct call *call, uint32_t otherwise); // may be left out
struct rational call_take_time(struct call *call);
uint32_t call_take_choice(struct call *call, const char *const *words, uint32_t count);
uint32_t call_find_process(struct call *call, struct span name);
void call_end(struct call *call);
void call_require_zones(struct call *call, const char *what); // refuses in a stochastic run
_Noreturn void call_refuse(struct call *call, const char *hint, const char *format, ...) PRINTF_LIKE(3);

// A copy of a text that outlives the command.
struct span call_keep(struct call *call, struct span text);

// report.c
void report_view(struct shell *shell, enum view_name view);
void report_page(struct shell *shell, void (*draw)(struct page *, const struct session *));
const char *report_count(const struct shell *shell, uint64_t count, const char *noun); // as counted_for()
void report_position(struct shell *shell);
void report_summary(struct shell *shell); // of a batch of checks
void report_property(struct shell *shell, const struct property *property);

// stepping.c
void run_step(struct call *call);
void run_pick(struct call *call);
void run_wait(struct call *call);
void run_mode(struct call *call);
void run_reset(struct call *call);
void run_undo(struct call *call);
void run_redo(struct call *call);
void run_random(struct call *call);
void run_until(struct call *call);
void run_seed(struct call *call);
void report_halt(struct shell *shell, const struct halting *halting);

// moving.c
void run_first(struct call *call);
void run_last(struct call *call);
void run_next(struct call *call);
void run_previous(struct call *call);
void run_jump(struct call *call);
void run_mark(struct call *call);
void run_continue(struct call *call);
void run_play(struct call *call);
void run_pause(struct call *call);
void run_return(struct call *call);
void play_one_step(struct shell *shell);
void run_where(struct call *call);

// explaining.c
void run_explain(struct call *call);
void run_fold(struct call *call);
void run_good(struct call *call);
void announce_replay(struct shell *shell);

// inspecting.c
void run_print(struct call *call);
void run_why(struct call *call);
void run_watch(struct call *call);
void run_unwatch(struct call *call);
void run_break(struct call *call);
void run_delete(struct call *call);
void run_show(struct call *call);
void run_plot(struct call *call);
void run_expand(struct call *call);
struct query *call_take_condition(struct call *call);

// Runs `body` and then destroys the query, also if that raises.
void with_query(struct call *call, struct query *query, void (*body)(void *), void *argument);

// queries/checking.c
void run_check(struct call *call);
void run_here(struct call *call);
void run_goto(struct call *call);
void run_sanity(struct call *call);
void run_replay(struct call *call);
void run_cancel(struct call *call);
void run_engine(struct call *call);
void run_prefer(struct call *call);
void run_name(struct call *call);
void run_remove(struct call *call);
void open_property_trace(struct shell *shell, const struct property *property);
struct property *call_take_property(struct call *call); // by number or name, or else the selected one

// queries/certifying.c
void run_certify(struct call *call);
void report_certificate(struct shell *shell, const struct property *property);

// queries/comparing.c
void run_compare(struct call *call);

// queries/playing.c
void open_game(struct shell *shell, const struct property *property);
bool run_in_game(struct call *call); // false for a command that does what it always does
void play_one_line(struct shell *shell);

// statistical/estimates.c
void run_precision(struct call *call);
void run_plots(struct call *call);
struct property *call_take_estimated(struct call *call); // as call_take_property(), of one with sampled runs
void export_plot(struct call *call, enum plot_kind kind, const char *path);

// statistical/sampling.c
void run_sample(struct call *call);
void open_notable_run(struct call *call, const struct property *property); // the faulty one, a hit, or the first

// pictures.c
void run_process(struct call *call);
void run_zoom(struct call *call);
void run_pan(struct call *call);
void run_export(struct call *call);

// files.c
const char *call_take_output_path(struct call *call);
void run_save(struct call *call);
void run_load(struct call *call);
void run_write(struct call *call);
void run_quit(struct call *call);
void report_unread_queries(struct shell *shell); // in the file that 'write' would add to

// editing.c
void run_edit(struct call *call);
void run_set(struct call *call);
void run_unset(struct call *call);
void run_reload(struct call *call);
void run_open(struct call *call);
void report_faults(struct shell *shell, const struct faults *faults, bool listed); // in the session's own
void report_warnings(struct shell *shell);

// help.c
void run_help(struct call *call);

#endif
