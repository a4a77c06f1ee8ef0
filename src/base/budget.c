#include "base/budget.h"

#include <stdio.h>
#include <time.h>

double budget_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void budget_start(struct budget *budget, double seconds) {
    budget->started = budget_now();
    budget->deadline = seconds > 0 ? budget->started + seconds : 0;
    budget->stored = 0;
    budget->visited = 0;
    budget->waiting = 0;
    budget->runs = 0;
    budget->model_steps = 0;
    budget_set_growth(budget, "");
}

void budget_set_growth(struct budget *budget, const char *text) {
    for (size_t i = 0; i < GROWTH_TEXT_SIZE - 1; i++)
        budget->growth[i] = (char)(*text ? *text++ : '\0');
}

void budget_get_growth(const struct budget *budget, char text[GROWTH_TEXT_SIZE]) {
    for (size_t i = 0; i < GROWTH_TEXT_SIZE; i++)
        text[i] = budget->growth[i];
}

struct short_number {
    char text[16];
};

static struct short_number shorten(double number) {
    struct short_number shortened;
    if (number < 1e4)
        snprintf(shortened.text, sizeof shortened.text, "%.0f", number);
    else if (number < 1e6)
        snprintf(shortened.text, sizeof shortened.text, "%.0fk", number / 1e3);
    else
        snprintf(shortened.text, sizeof shortened.text, "%.1fM", number / 1e6);
    return shortened;
}

void budget_describe(const struct budget *budget, char text[BUDGET_TEXT_SIZE]) {
    const double seconds = budget_now() - budget->started;
    char growth[GROWTH_TEXT_SIZE];
    budget_get_growth(budget, growth);
    if (budget->runs) {
        snprintf(text, BUDGET_TEXT_SIZE, "%s; %.0f s, %s runs, %s/s", growth, seconds,
                 shorten((double)budget->runs).text, shorten((double)budget->runs / (seconds + 1e-6)).text);
        return;
    }
    snprintf(text, BUDGET_TEXT_SIZE, "%.0f s, %s zones, %s/s, %s waiting, %zu MiB%s%s", seconds,
             shorten((double)budget->stored).text, shorten((double)budget->visited / (seconds + 1e-6)).text,
             shorten((double)budget->waiting).text, budget->memory_used >> 20, *growth ? "; " : "", growth);
}
