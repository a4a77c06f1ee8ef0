// Keys as readline knows them: ncurses has decoded each to a number, and ~/.inputrc binds its bytes.
#ifndef ZONESTEP_TUI_SEQUENCES_H
#define ZONESTEP_TUI_SEQUENCES_H

enum { SEQUENCE_SIZE = 16 };

enum bound_to { BOUND_TO_NOTHING, BOUND_TO_FUNCTION, BOUND_TO_MACRO };

// Lets ncurses decode the cursor keys in either form, and gives readline the usual meanings of the editing keys, in
// both of its modes. To be called before readline reads ~/.inputrc.
void sequences_init(void);

// Finds bytes of the key that readline has a binding for.
enum bound_to sequence_of_key(int key, char bytes[SEQUENCE_SIZE]);

#endif
