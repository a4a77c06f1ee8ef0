#include "trace/linear_schedule.h"

#include <dlfcn.h>
#include <z3.h>

// Z3 returns after so much work, so that limits and interrupts are heeded. It goes on where it was, with twice as much.
enum { FIRST_SLICE = 100000, LARGEST_SLICE = 1 << 30 };

// clang-format off
#define Z3_FUNCTIONS(X) \
    X(mk_config) X(del_config) X(mk_context) X(del_context) X(set_error_handler) X(get_error_code) X(mk_real_sort) \
    X(mk_fresh_const) X(mk_int64) X(mk_add) X(mk_sub) X(mk_div) X(mk_le) X(mk_lt) X(mk_eq) X(mk_string_symbol) \
    X(mk_params) X(params_inc_ref) X(params_dec_ref) X(params_set_bool) X(params_set_uint) X(mk_simple_solver) \
    X(solver_inc_ref) X(solver_dec_ref) X(solver_set_params) X(solver_push) X(solver_pop) X(solver_assert) \
    X(solver_check) X(solver_get_model) X(model_inc_ref) X(model_dec_ref) X(model_eval) \
    X(get_numeral_rational_int64)
// clang-format on

// A clock's value is `base` if it is stopped, and else the present time minus that.
struct reading {
    Z3_ast base;
    bool stopped;
};

struct linear_solver {
    struct pool *pool;
#define DECLARE(name) __typeof__(Z3_##name) *name;
    Z3_FUNCTIONS(DECLARE)
    Z3_context context;
    Z3_solver solver;
    Z3_sort real;

    // Of the present problem.
    Z3_ast now;
    VECTOR(struct reading) clocks, updated;
    VECTOR(Z3_ast) unknowns; // the initial clock values, and then the delays
};

static void *find_function(struct pool *pool, void *library, const char *name) {
    void *function = library ? dlsym(library, name) : NULL;
    if (!function)
        pool_fail(pool, FAULT_UNSUPPORTED, "exact runs with stopwatches need the Z3 library (libz3-4 on Debian)");
    return function;
}

static void release(void *argument) {
    const struct linear_solver *z3 = argument;
    z3->solver_dec_ref(z3->context, z3->solver);
    z3->del_context(z3->context);
}

struct linear_solver *linear_solver_create(struct pool *pool) {
    struct linear_solver *z3 = NEW(pool, struct linear_solver);
    void *library = dlopen("libz3.so.4", RTLD_LAZY);
    library = library ? library : dlopen("libz3.so", RTLD_LAZY);
#define LOAD(name) z3->name = (__typeof__(z3->name))find_function(pool, library, "Z3_" #name);
    Z3_FUNCTIONS(LOAD)
    Z3_config config = z3->mk_config();
    z3->pool = pool;
    z3->context = z3->mk_context(config);
    z3->del_config(config);
    if (!z3->context)
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    z3->set_error_handler(z3->context, NULL);
    z3->real = z3->mk_real_sort(z3->context);
    z3->solver = z3->mk_simple_solver(z3->context);
    z3->solver_inc_ref(z3->context, z3->solver);
    pool_on_destroy(pool, release, z3);
    return z3;
}

// Z3 gives NULL when it fails.
static Z3_ast checked(const struct linear_solver *z3, Z3_ast ast) {
    if (!ast)
        pool_fail(z3->pool, FAULT_MEMORY, "the linear solver ran out of memory");
    return ast;
}

static Z3_ast number(const struct linear_solver *z3, int64_t value) {
    return checked(z3, z3->mk_int64(z3->context, value, z3->real));
}

static Z3_ast plus(const struct linear_solver *z3, Z3_ast a, Z3_ast b) {
    return checked(z3, z3->mk_add(z3->context, 2, (Z3_ast[]){a, b}));
}

static Z3_ast minus(const struct linear_solver *z3, Z3_ast a, Z3_ast b) {
    return checked(z3, z3->mk_sub(z3->context, 2, (Z3_ast[]){a, b}));
}

static void demand(const struct linear_solver *z3, Z3_ast condition) {
    z3->solver_assert(z3->context, z3->solver, checked(z3, condition));
}

static Z3_ast unknown_from(const struct linear_solver *z3, Z3_ast least) {
    Z3_ast unknown = checked(z3, z3->mk_fresh_const(z3->context, "t", z3->real));
    demand(z3, z3->mk_le(z3->context, least, unknown));
    return unknown;
}

static Z3_ast value_of(const struct linear_solver *z3, uint32_t clock) {
    const struct reading reading = z3->clocks.items[clock];
    return reading.stopped ? reading.base : minus(z3, z3->now, reading.base);
}

// `clocks` gives the clock at each place, or is NULL if the constraints name clocks.
static void require(const struct linear_solver *z3, struct constraints constraints, const uint16_t *clocks) {
    FOR_EACH (constraint, &constraints) {
        Z3_ast difference = minus(z3, value_of(z3, clocks ? clocks[constraint->left] : constraint->left),
                                  value_of(z3, clocks ? clocks[constraint->right] : constraint->right));
        Z3_ast bound = number(z3, bound_value(constraint->bound));
        demand(z3, (bound_is_strict(constraint->bound) ? z3->mk_lt : z3->mk_le)(z3->context, difference, bound));
    }
}

static void add_start(struct linear_solver *z3, const struct linear_schedule *schedule) {
    z3->now = number(z3, 0);
    z3->clocks.count = z3->unknowns.count = 0;
    for (uint32_t clock = 0; clock < schedule->clock_count; clock++) {
        const struct rational *given = schedule->given ? &schedule->given[clock] : NULL;
        Z3_ast value = clock ? unknown_from(z3, z3->now) : z3->now;
        if (given)
            demand(z3, z3->mk_eq(z3->context, value,
                                 checked(z3, z3->mk_div(z3->context, number(z3, given->numerator),
                                                        number(z3, given->denominator)))));
        PUSH(z3->pool, &z3->unknowns, value);
        PUSH(z3->pool, &z3->clocks, (struct reading){value, true});
    }
    require(z3, schedule->start, NULL);
}

// A clock that is not active is set before it is read again, so its rate does not matter.
static void add_wait(struct linear_solver *z3, const struct frame *frame) {
    Z3_ast before = z3->now;
    for (uint32_t place = 1; frame->delays && place < frame->dimension; place++) {
        struct reading *reading = &z3->clocks.items[frame->clocks[place]];
        if (reading->stopped != (frame->stopped && frame->stopped[place]))
            *reading = (struct reading){minus(z3, before, reading->base), !reading->stopped};
    }
    require(z3, frame->others, frame->clocks);
    z3->now = frame->delays ? unknown_from(z3, before) : before;
    PUSH(z3->pool, &z3->unknowns, minus(z3, z3->now, before));
    require(z3, frame->others, frame->clocks);
    require(z3, frame->caps, frame->clocks);
}

static void add_updates(struct linear_solver *z3, const struct leg *leg) {
    z3->updated.count = 0;
    for (uint32_t i = 0; i < leg->update_count; i++) {
        Z3_ast value = plus(z3, value_of(z3, leg->updates[i].source), number(z3, leg->updates[i].offset));
        PUSH(z3->pool, &z3->updated, (struct reading){value, true});
    }
    for (uint32_t i = 0; i < leg->update_count; i++)
        z3->clocks.items[leg->updates[i].clock] = z3->updated.items[i];
}

static void set_slice(const struct linear_solver *z3, uint32_t work) {
    Z3_params parameters = z3->mk_params(z3->context);
    z3->params_inc_ref(z3->context, parameters);
    z3->params_set_bool(z3->context, parameters, z3->mk_string_symbol(z3->context, "ctrl_c"), false);
    z3->params_set_uint(z3->context, parameters, z3->mk_string_symbol(z3->context, "rlimit"), work);
    z3->solver_set_params(z3->context, z3->solver, parameters);
    z3->params_dec_ref(z3->context, parameters);
}

static bool is_feasible(const struct linear_solver *z3) {
    for (uint32_t work = FIRST_SLICE; work < LARGEST_SLICE; work *= 2) {
        pool_poll(z3->pool);
        set_slice(z3, work);
        const Z3_lbool answer = z3->solver_check(z3->context, z3->solver);
        if (answer != Z3_L_UNDEF && z3->get_error_code(z3->context) == Z3_OK)
            return answer == Z3_L_TRUE;
    }
    pool_fail(z3->pool, FAULT_UNDECIDED, "the linear solver gave up on a path with stopwatches");
}

static void read_solution(const struct linear_solver *z3, struct linear_schedule *schedule) {
    struct rational *values = NEW_ARRAY(z3->pool, struct rational, z3->unknowns.count);
    Z3_model model = z3->solver_get_model(z3->context, z3->solver);
    bool fits = true;
    z3->model_inc_ref(z3->context, model);
    for (uint32_t i = 0; fits && i < z3->unknowns.count; i++) {
        Z3_ast value = NULL;
        fits = z3->model_eval(z3->context, model, z3->unknowns.items[i], true, &value) &&
               z3->get_numeral_rational_int64(z3->context, value, &values[i].numerator, &values[i].denominator);
    }
    z3->model_dec_ref(z3->context, model);
    if (!fits)
        pool_fail(z3->pool, FAULT_OVERFLOW, "the times of a run with stopwatches do not fit in 64 bits");
    schedule->initial = values;
    schedule->delays = values + schedule->clock_count;
}

bool linear_schedule_solve(struct linear_solver *solver, struct linear_schedule *schedule, uint32_t count) {
    solver->solver_push(solver->context, solver->solver);
    add_start(solver, schedule);
    for (uint32_t i = 0; i < count; i++) {
        pool_poll(solver->pool);
        add_wait(solver, schedule->legs.items[i].frame);
        require(solver, schedule->legs.items[i].guard, NULL);
        add_updates(solver, &schedule->legs.items[i]);
    }
    const bool feasible = is_feasible(solver);
    if (feasible && count == schedule->legs.count)
        read_solution(solver, schedule);
    solver->solver_pop(solver->context, solver->solver, 1);
    return feasible;
}
