#include "tui/sequences.h"

#include "base/text.h"
#include "tui/curses.h"

#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

// The bytes by which people name a key in ~/.inputrc, whatever their terminal sends. A name is as keyname() gives it.
static const struct usual {
    const char *name, *bytes;
    int key;                     // to decode them to; 0 to leave that to the terminal's description
    rl_command_func_t *function; // NULL to leave that to readline
} usuals[] = {
    {"KEY_UP", "\033[A", KEY_UP, NULL},          {"KEY_DOWN", "\033[B", KEY_DOWN, NULL},
    {"KEY_RIGHT", "\033[C", KEY_RIGHT, NULL},    {"KEY_LEFT", "\033[D", KEY_LEFT, NULL},
    {"KEY_HOME", "\033[H", KEY_HOME, NULL},      {"KEY_END", "\033[F", KEY_END, NULL},
    {"KEY_SR", "\033[1;2A", KEY_SR, NULL},       {"KEY_SF", "\033[1;2B", KEY_SF, NULL},
    {"KEY_BACKSPACE", "\177", 0, NULL},          {"KEY_DC", "\033[3~", KEY_DC, rl_delete},
    {"kLFT5", "\033[1;5D", 0, rl_backward_word}, {"kRIT5", "\033[1;5C", 0, rl_forward_word},
    {"kLFT3", "\033[1;3D", 0, rl_backward_word}, {"kRIT3", "\033[1;3C", 0, rl_forward_word},
};

void sequences_init(void) {
    const Keymap maps[] = {emacs_standard_keymap, vi_insertion_keymap, vi_movement_keymap};
    for (const struct usual *usual = usuals; usual < usuals + COUNT_OF(usuals); usual++) {
        if (usual->key)
            define_key(usual->bytes, usual->key);
        for (uint32_t i = 0; usual->function && i < COUNT_OF(maps); i++)
            rl_bind_keyseq_in_map(usual->bytes, usual->function, maps[i]);
    }
}

// Readline answers for a prefix too, such as the Escape of vi mode.
static enum bound_to look_up(const char *sequence, char bytes[SEQUENCE_SIZE]) {
    const size_t length = strlen(sequence);
    int type = ISKMAP;
    for (size_t end = 1; end < length; end++)
        if (!rl_function_of_keyseq_len(sequence, end, NULL, &type) || type != ISKMAP)
            return BOUND_TO_NOTHING;
    if (length == 0 || length >= SEQUENCE_SIZE || !rl_function_of_keyseq_len(sequence, length, NULL, &type))
        return BOUND_TO_NOTHING;
    memcpy(bytes, sequence, length + 1);
    return type == ISMACR ? BOUND_TO_MACRO : BOUND_TO_FUNCTION;
}

enum bound_to sequence_of_key(int key, char bytes[SEQUENCE_SIZE]) {
    if (key < KEY_MIN)
        return look_up((const char[]){(char)key, '\0'}, bytes);
    const char *name = keyname(key);
    enum bound_to bound = BOUND_TO_NOTHING;
    for (uint32_t i = 0; name && i < COUNT_OF(usuals); i++)
        if (string_equal(name, usuals[i].name))
            bound = look_up(usuals[i].bytes, bytes);
    char *own = NULL;
    for (int i = 0; !bound && (own = keybound(key, i)); i++) {
        bound = look_up(own, bytes);
        free(own);
    }
    return bound;
}
