#include "shell/commands.h"

const struct command commands[] = {
    {.name = "Stepping"},
    {"step", "fire", "[N] [after TIME]", "take transition N, or the selected one; a number alone does the same",
     COMPLETE_WORDS, run_step},
    {"pick", "select", "N", "select transition N, to see where it is enabled", COMPLETE_NOTHING, run_pick},
    {"wait", "delay", "TIME", "let an exact time pass, such as 3, 7/2 or 0.5", COMPLETE_NOTHING, run_wait},
    {"mode", NULL, "[symbolic|concrete]", "step with zones, or with exact clock values", COMPLETE_WORDS, run_mode},
    {"random", NULL, "[COUNT]", "take random steps", COMPLETE_NOTHING, run_random},
    {"until", NULL, "CONDITION", "take random steps until the condition holds", COMPLETE_NAMES, run_until},
    {"goto", NULL, "FORMULA", "find a way from here to where the formula holds, and take it", COMPLETE_NAMES, run_goto},
    {"seed", NULL, "NUMBER", "restart the random numbers", COMPLETE_NOTHING, run_seed},
    {"reset", NULL, "[N]", "start again, in initial state N if there are several", COMPLETE_NOTHING, run_reset},
    {"undo", NULL, "", "take back the last change to the run", COMPLETE_NOTHING, run_undo},
    {"redo", NULL, "", "make that change again", COMPLETE_NOTHING, run_redo},

    {.name = "Moving in the run"},
    {"next", "forward", "[COUNT]", "go forward", COMPLETE_NOTHING, run_next},
    {"prev", "back", "[COUNT]", "go back; another step from there starts a branch", COMPLETE_NOTHING, run_previous},
    {"first", NULL, "", "go to the start", COMPLETE_NOTHING, run_first},
    {"last", NULL, "", "go to the end", COMPLETE_NOTHING, run_last},
    {"jump", NULL, "STEP", "go to a step", COMPLETE_NOTHING, run_jump},
    {"mark", NULL, "", "go to the next step at which a subformula is marked", COMPLETE_NOTHING, run_mark},
    {"continue", NULL, "", "go forward to a breakpoint, or to the end", COMPLETE_NOTHING, run_continue},
    {"play", NULL, "", "go forward by itself, a step at a time", COMPLETE_NOTHING, run_play},
    {"pause", NULL, "", "stop playing", COMPLETE_NOTHING, run_pause},
    {"return", NULL, "", "leave a branch for the run that it came from", COMPLETE_NOTHING, run_return},

    {.name = "Looking"},
    {"print", NULL, "EXPRESSION", "show a value in the current state", COMPLETE_NAMES, run_print},
    {"why", NULL, "[PROCESS [FROM -> TO]]", "say what blocks each edge", COMPLETE_NAMES, run_why},
    {"watch", NULL, "[EXPRESSION]", "keep a value in sight, or list the watches", COMPLETE_NAMES, run_watch},
    {"unwatch", NULL, "[N]", "remove a watch, or all", COMPLETE_NOTHING, run_unwatch},
    {"break", NULL, "[CONDITION]", "stop running where a condition becomes true, or list the breakpoints",
     COMPLETE_NAMES, run_break},
    {"delete", NULL, "[N]", "remove a breakpoint, or all", COMPLETE_NOTHING, run_delete},
    {"show", "view", "[VIEW]", "show a view; its name alone does the same", COMPLETE_VIEWS, run_show},
    {"plot", NULL, "[CLOCK CLOCK]", "plot the zone over two clocks", COMPLETE_NAMES, run_plot},
    {"process", NULL, "[PROCESS]...", "draw these processes side by side, or those that move", COMPLETE_NAMES,
     run_process},
    {"zoom", NULL, "in|out|fit", "change the scale of the automata", COMPLETE_WORDS, run_zoom},
    {"pan", NULL, "left|right|up|down", "see another part of them", COMPLETE_WORDS, run_pan},

    {.name = "Queries"},
    {"check", "verify", "[all|N|NAME|FORMULA]", "check queries; a formula or a query's name alone does the same",
     COMPLETE_NAMES, run_check},
    {"here", NULL, "FORMULA", "check a formula from the current state", COMPLETE_NAMES, run_here},
    {"sanity", NULL, "", "look for timelocks, deadlocks, Zeno loops and unused parts", COMPLETE_NOTHING, run_sanity},
    {"replay", NULL, "[N|NAME]", "open the latest trace, or that of a query", COMPLETE_NOTHING, run_replay},
    {"cancel", NULL, "", "stop checking", COMPLETE_NOTHING, run_cancel},
    {"engine", NULL, "auto|forward|backward", "choose the direction of the analysis", COMPLETE_WORDS, run_engine},
    {"prefer", NULL, "some|shortest|fastest", "choose which trace a reachability query gives", COMPLETE_WORDS,
     run_prefer},

    {.name = "Files"},
    {"save", NULL, "FILE", "save the run as a trace", COMPLETE_FILES, run_save},
    {"load", NULL, "FILE", "open a saved trace", COMPLETE_FILES, run_load},
    {"export", NULL, "text|svg|picture|dot|zones FILE",
     "write the run as text or a sequence chart, the automata as SVG or for Graphviz, or the zone graph",
     COMPLETE_FILES, run_export},
    {"set", NULL, "[NAME=VALUE]...", "change constants of the model, or list them", COMPLETE_NAMES, run_set},
    {"reload", NULL, "", "read the model and its queries again", COMPLETE_NOTHING, run_reload},
    {"open", NULL, "MODEL", "switch to another model", COMPLETE_FILES, run_open},
    {"help", "?", "[COMMAND]", "list the commands, or explain one", COMPLETE_COMMANDS, run_help},
    {"quit", "exit", "", "leave", COMPLETE_NOTHING, run_quit},
};

const uint32_t command_count = COUNT_OF(commands);

const struct command *command_find(const char *name) {
    for (const struct command *command = commands; command < commands + command_count; command++)
        if (command->run &&
            (string_equal(name, command->name) || (command->alias && string_equal(name, command->alias))))
            return command;
    return NULL;
}
