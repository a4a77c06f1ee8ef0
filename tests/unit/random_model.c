#include "random_model.h"

#include "code/real.h"

#include <stdlib.h>
#include <string.h>

// In a pattern, '#' becomes a small number, '@' a location, '~' a comparison, '$' a condition and '`' a formula.
struct menu {
    const char *const *patterns;
    uint32_t count;
};

#define MENU(...)                                                                                                      \
    { (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})) }

static const char declarations[] =
    "typedef int[1, N] id_t; int[0, N] owner, peer[id_t]; int[0, 2] shared; bool flag[id_t]; clock g;\n"
    "chan call[id_t], any; broadcast chan all; urgent broadcast chan hurry;\n"
    "int raised() { int n = 0; for (i : id_t) if (flag[i]) n++; return n; }\n"
    "bool none() { for (i : id_t) if (flag[i]) return false; return true; }\n"
    "int first() { for (i : id_t) if (flag[i]) return i; return 0; }\n"
    "void lower() { int i = 1; while (i <= N) flag[i++] = false; }\n"
    "void toggle(bool &b) { b = !b; }\n"
    "int[0, N] queue[2], spare[2]; int[0, 2] length;\n"
    "void enqueue(id_t who) { if (length == 2) return; queue[length++] = who; }\n"
    "void dequeue() { int i = 0; if (length > 0) length--; else owner = 0;\n"
    "  while (i < length) { queue[i] = queue[i + 1]; i++; } queue[i] = 0; }\n"
    "bool queued(id_t who) { int i = 0; do { if (queue[i] == who) return true; } while (++i < length); return false; "
    "}\n";

static const struct menu guards =
    MENU("true", "true", "x ~ #", "x ~ #", "owner == 0", "owner == id", "owner != id && x ~ #", "own == #",
         "own == # && x ~ #", "own != #", "flag[id]", "none()", "raised() < 2", "shared == #", "g ~ #",
         "owner != 0 && flag[owner]", "peer[id] == owner", "x ~ own", "x < 1 || flag[id]", "x - g ~ #",
         "queue[0] == id", "queued(id)", "spare != queue", "flag[id] & (own > 0)");
static const struct menu updates = MENU("x = 0", "x = 0", "x = 0, own = #", "own = #", "own = (own + 1) % 3",
                                        "owner = id", "owner = 0", "flag[id] = true", "toggle(flag[id])", "lower()",
                                        "shared = #", "g = 0", "peer[id] = owner", "x = 0, owner = id", "enqueue(id)",
                                        "enqueue(id), x = 0", "dequeue()", "spare = queue", "owner = queue[flag[id]]");
static const struct menu syncs =
    MENU("", "", "", "", "sync call[id]!;", "sync call[id]?;", "sync any!;", "sync any?;", "sync all!;");
static const struct menu receptions =
    MENU("sync all?;", "sync all?; assign x = 0;", "guard x ~ #; sync all?; assign flag[id] = true;",
         "guard own == #; sync all?; assign shared = 1;", "guard flag[id]; sync hurry!; assign flag[id] = false;");
static const struct menu skews =
    MENU("guard id == 1;", "guard x ~ id;", "guard owner < id;", "assign owner = first();", "assign flag[2] = true;",
         "sync all?; assign owner = id;", "sync all?; assign shared = own;", "assign flag[id % N + 1] = true;",
         "sync all?; assign own = shared, shared = 2;", "assign shared = id % 3;", "guard flag[owner];",
         "guard owner != 2; assign x = 0;", "sync call[1]!;", "assign own++;", "sync all?; assign enqueue(id);",
         "assign queue[id % 2] = id;", "guard queued(2);");
static const struct menu controls =
    MENU("select i : id_t; sync call[i]?; assign owner = i;", "select i : id_t; guard flag[i]; sync call[i]!;",
         "guard owner != 0; sync call[owner]!; assign owner = 0;", "guard g ~ #; sync all!; assign g = 0;",
         "sync any?; assign lower();", "guard g ~ #; assign g = 0;", "sync all!; assign shared = #;");
static const struct menu invariants = MENU("", "", " { x <= 1 }", " { x <= 2 }", " { x < 2 }");
static const struct menu urgencies = MENU("", "", "", "", "urgent l2;", "commit l2;");
static const struct menu numbers = MENU("0", "1", "2");
static const struct menu locations = MENU("l0", "l1", "l2");
static const struct menu comparisons = MENU("<", "<=", "==", ">=", ">");
static const struct menu conditions =
    MENU("(exists (i : id_t) P(i).@)", "(forall (i : id_t) P(i).@)", "(sum (i : id_t) P(i).@) ~ 2", "owner == 0",
         "(exists (i : id_t) P(i).@ && P(i).x ~ #)", "(forall (i : id_t) P(i).@ imply P(i).x ~ #)", "raised() ~ #",
         "(exists (i : id_t) owner == i && P(i).@)", "shared == #", "C.@", "g ~ #", "deadlock", "P(1).@",
         "(exists (i : id_t) P(i).own == # && flag[i])", "(exists (i : id_t) peer[i] == i)", "not ($)", "($ and $)");
static const struct menu formulas =
    MENU("(EF $)", "(AG $)", "(AF $)", "(EG $)", "(AG ($ imply AF $))", "(AG ($ imply AF[<=#] $))", "($ --> $)",
         "(E[$ U $])", "(AF AG $)", "(AG EF $)", "(E[] $)", "(AF{often $} $)", "(EF[>=#] ($ and `))", "(EF ($ and $))");

static void add_from(struct text *text, struct random *random, const struct menu *menu);

static void add_pattern(struct text *text, struct random *random, const char *pattern) {
    static const char signs[] = "#@~$`";
    static const struct menu *const menus[] = {&numbers, &locations, &comparisons, &conditions, &formulas};
    for (; *pattern; pattern++) {
        const char *sign = strchr(signs, *pattern);
        if (sign)
            add_from(text, random, menus[sign - signs]);
        else
            text_add_bytes(text, pattern, 1);
    }
}

static void add_from(struct text *text, struct random *random, const struct menu *menu) {
    add_pattern(text, random, menu->patterns[random_below(random, menu->count)]);
}

static void add_part(struct text *text, struct random *random, const char *before, const struct menu *menu) {
    add_pattern(text, random, before);
    add_from(text, random, menu);
}

uint32_t random_models_wanted(void) {
    enum { USUAL_MODELS = 60 };
    const char *wanted = getenv("MODELS");
    return wanted ? (uint32_t)strtoul(wanted, NULL, 10) : USUAL_MODELS;
}

const char *random_model(struct random *random, bool skewed) {
    struct text text = {.pool = pool};
    text_add(&text, "const int N = %u;\n%s", random_below(random, 3) ? 3U : 4U, declarations);
    add_part(&text, random, "process P(const id_t id) { clock x; int[0, 2] own; state l0, l1", &invariants);
    add_part(&text, random, ", l2", &invariants);
    add_part(&text, random, "; ", &urgencies);
    add_part(&text, random, " init l0; trans\n  @ -> @ { ", &receptions);
    for (uint32_t edge = 0; edge < 4; edge++) {
        text_add(&text, " },\n  l%u -> l%u", edge % 3, edge < 3 ? (edge + 1) % 3 : random_below(random, 3));
        add_part(&text, random, " { guard ", &guards);
        add_part(&text, random, "; ", &syncs);
        add_part(&text, random, " assign ", &updates);
        text_add(&text, ";");
    }
    add_part(&text, random, " },\n  @ -> @ { ", skewed ? &skews : &receptions);
    add_part(&text, random, " }; }\nprocess C() { state l0, l1, l2; init l0; trans\n  l0 -> @ { ", &controls);
    for (uint32_t edge = 0; edge < 3; edge++)
        add_part(&text, random, " },\n  @ -> @ { ", &controls);
    text_add(&text, " }; }\nsystem %s;\n", random_below(random, 8) ? "P, C" : "P < C");
    return text_string(&text);
}

const char *random_goal(struct random *random) {
    for (;;) {
        struct text text = {.pool = pool};
        add_pattern(&text, random, "($ and $)");
        if (!strstr(text_string(&text), "deadlock"))
            return text_string(&text);
    }
}

const char *random_query(struct random *random) {
    struct text text = {.pool = pool};
    add_from(&text, random, &formulas);
    return text_string(&text);
}

// Most edges keep to their own process, so that the rare one that does not decides what can be reached.
static const struct menu loose_invariants =
    MENU("", "", " { x <= 1 }", " { x <= 2 }", " { x <= 2 }", " { x < 3 }", " { x <= 3 }", " { y <= 4 }");
static const struct menu tied_invariants = MENU(" { x <= v + 1 }", " { g <= 3 }", " { v != 2 }", " { x <= get() }");
static const struct menu loose_edges =
    MENU("guard x == #; assign x = 0;", "guard x >= 1; assign x = 0;", "guard x ~ #; assign x = 0;", "guard x >= 2;",
         "guard y ~ 3; assign x = 0;", "assign y = 0;", "guard x == 1 || x > 2; assign x = #;", "assign y = x, x = 0;");
// A model has one of these, so that its ties meet each other.
static const struct menu ties[] = {
    MENU("assign v = #, x = 0;", "guard x ~ # && v == #; assign x = 0;", "guard x >= 1; assign v++;"),
    MENU("assign put(#), x = 0;", "guard get() == #; assign x = 0;", "guard x ~ #; assign put(1);"),
    MENU("assign cells[v % 2] = 1, x = 0;", "guard cells[0] == 0; assign x = 0;", "assign copies = cells, x = 0;",
         "guard copies[0] == 0; assign x = 0, v = 1;"),
    MENU("assign g = 0;", "guard g ~ #; assign x = 0;", "assign x = g;", "guard x ~ #; assign restart(g);"),
    MENU("sync c[v % 2]!; assign x = 0;", "guard x ~ #; sync c[0]?;", "sync c[1]?;", "assign v = 1, x = 0;"),
    MENU("sync all[v % 2]!; assign x = 0;", "sync all[0]?;", "guard v == 0; sync all[1]?;", "assign v = 1, x = 0;"),
    MENU("sync all[0]!; assign x = 0;", "guard x ~ #; sync all[0]?;"),
};
static const struct menu loose_urgencies = MENU("", "", "", "", "", "", "urgent l1;", "commit l1;");
static const struct menu loose_queries =
    MENU("E<> A.@ && B.l3 && A.x ~ # && C.y ~ #", "EF[<=3] A.l3 && C.@", "AG (A.l2 && B.@ imply EF C.l3)",
         "sup{A.@ && B.l2 && B.x == 0 && A.x < 9}: A.x", "inf{B.@ && C.l3 && C.x == 1}: B.x, g",
         "sup{A.l3 && C.@ && v == # && g < 9}: A.x, C.x", "inf{A.l2 && B.l2 && C.@}: A.y, B.y, C.y");

// When time is stopped for good, each process notes its clock. That makes the count of discrete states depend on zones.
static const char snapshot[] =
    "broadcast chan snap; process S() { state a, b; commit b; init a; trans a -> b { sync snap!; }; }\n";
static const char note_of_clock[] = "select i : int[0, 2]; guard x == i; sync snap?; assign seen = i + 1;";

const char *random_loose_model(struct random *random) {
    struct text text = {.pool = pool};
    const struct menu *tied_edges = &ties[random_below(random, COUNT_OF(ties))];
    text_add(&text, "%s", snapshot);
    text_add(&text, "clock g; int[0, 3] v; int[0, 1] cells[2], copies[2]; chan c[2]; broadcast chan all[2];\n"
                    "int get() { return v; } void put(int n) { v = n; } void restart(clock &z) { z = 0; }\n");
    for (const char *name = "ABC"; *name; name++) {
        text_add(&text, "process %c() { clock x, y; int[0, 3] seen; state ", *name);
        for (uint32_t location = 0; location < 3; location++) {
            text_add(&text, "l%u", location);
            add_from(&text, random, location && !random_below(random, 10) ? &tied_invariants : &loose_invariants);
            text_add(&text, ", ");
        }
        add_part(&text, random, "l3; ", &loose_urgencies);
        for (uint32_t edge = 0; edge < 5; edge++) {
            const uint32_t source = edge < 3 ? edge : random_below(random, 3);
            text_add(&text, "%s\n  l%u -> l%u { ", edge ? " }," : " init l0; trans", source,
                     edge < 4 ? source + 1 : random_below(random, 4));
            add_from(&text, random, random_below(random, 3) ? &loose_edges : tied_edges);
        }
        for (uint32_t location = 1; location < 4; location++)
            text_add(&text, " },\n  l%u -> l%u { %s", location, location, note_of_clock);
        text_add(&text, " }; }\n");
    }
    text_add(&text, "system %s;\n", random_below(random, 12) ? "A, B, C, S" : "A < B, C, S");
    return text_string(&text);
}

const char *random_loose_query(struct random *random) {
    struct text text = {.pool = pool};
    add_from(&text, random, &loose_queries);
    return text_string(&text);
}

const struct network *network_with_rates(const char *text) {
    const struct network *network = network_from_text(text);
    FOR_EACH (location, &network->locations)
        location->exit_rate = real_constant(network->pool, (struct span){0}, 1);
    return network;
}
