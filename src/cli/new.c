#include "cli/new.h"

#include "io/output.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char starter_model[] =
    "// A lamp with a timer, and someone who presses its button. Change it into your own model.\n"
    "\n"
    "const int TIMEOUT = 30; // try another with: set TIMEOUT=10\n"
    "int[0, 3] presses = 0;  // a variable has a range; leaving it is an error\n"
    "chan press;             // one process sends with press!, and another receives with press?\n"
    "\n"
    "process Lamp() {\n"
    "    clock x; // all clocks run at the same speed\n"
    "\n"
    "    // An invariant, in braces, says how long the process may stay in a location.\n"
    "    state off, on { x <= TIMEOUT };\n"
    "    init off;\n"
    "\n"
    "    // An edge may be taken when its guard holds. Then its assignments run.\n"
    "    trans\n"
    "        off -> on { sync press?; assign x = 0; },\n"
    "        on -> on { sync press?; assign x = 0; },\n"
    "        on -> off { guard x == TIMEOUT; assign presses = 0; };\n"
    "}\n"
    "\n"
    "process User() {\n"
    "    state idle;\n"
    "    init idle;\n"
    "    trans\n"
    "        idle -> idle { guard presses < 3; sync press!; assign presses++; };\n"
    "}\n"
    "\n"
    "// The processes that run side by side.\n"
    "system Lamp, User;\n";

static const char starter_queries[] =
    "// The lamp can come on. E<> p asks whether some run reaches p.\n"
    "E<> Lamp.on\n"
    "\n"
    "// Nothing ever gets stuck. A[] p asks whether p holds in every reachable state.\n"
    "A[] not deadlock\n"
    "\n"
    "// The lamp always goes off again. p --> q asks whether p always leads to q.\n"
    "//@ name: Goes off\n"
    "Lamp.on --> Lamp.off\n";

enum exit_status command_new(struct invocation *invocation) {
    struct pool *pool = invocation->pool;
    const char *given = invocation->options.operands.items[0];
    const char *name = strrchr(given, '/') ? strrchr(given, '/') + 1 : given;
    const char *dot = strrchr(name, '.');
    if (!name[0] || dot == name || (dot && !string_equal(dot, ".xta")))
        fail_at(pool, (struct span){0}, "the starter is in UPPAAL's text language; give a name such as lamp.xta",
                "'%s' is not the name of an .xta file", given);
    const char *stem = string_copy(pool, given, dot ? (size_t)(dot - given) : strlen(given));
    const char *model = string_format(pool, "%s.xta", stem);
    const char *queries = string_format(pool, "%s.q", stem);
    if (access(model, F_OK) == 0)
        fail_at(pool, (struct span){0}, "choose another name, or open it", "will not overwrite '%s'", model);
    output_create(pool, model, starter_model);
    const bool has_queries = access(queries, F_OK) == 0;
    if (!has_queries)
        output_create(pool, queries, starter_queries);
    printf("wrote %s%s%s; open it with: zonestep %s\n", model, has_queries ? "" : " and ", has_queries ? "" : queries,
           model);
    return EXIT_EXPECTED;
}
