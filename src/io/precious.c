#include "io/precious.h"

#include "base/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { HEAD_SIZE = 4096 };

// The start of a file, without blanks at its front and without NULs, so that UTF-16 reads like ASCII.
struct head {
    char text[HEAD_SIZE + 1];
    bool whole;
};

static bool read_head(const char *path, struct head *head) {
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    const size_t count = fread(head->text, 1, HEAD_SIZE, file);
    const bool readable = !ferror(file);
    fclose(file);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (head->text[i] && (kept > 0 || !isspace((unsigned char)head->text[i])))
            head->text[kept++] = head->text[i];
    head->text[kept] = '\0';
    head->whole = count < HEAD_SIZE;
    return readable;
}

// No model or query starts in one of these ways.
static bool is_output(const char *text) {
    static const char *const patterns[] = {
        "0  t=0 *",  // a run as text
        "digraph *", // Graphviz
        "<svg *",    // a chart
        "plot,series,run,x_name,x,x_end,y,y_low,y_high[\r\n]*",
        "<[?]xml version=\"1.0\" encoding=\"UTF-8\"[?]>\n<svg *",
        "<[?]xml version=\"1.0\" encoding=\"UTF-8\"[?]>\n<testsuites *",
        "<[?]xml version=\"1.0\" encoding=\"UTF-8\"[?]>\n<trace initial_node=*",
    };
    for (uint32_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], text, 0) == 0)
            return true;
    if (strchr(text, '.') && text[strspn(text, "0123456789-.; \t\r\n")] == '\0') // an XTR trace
        return true;
    if (text[0] != '{')
        return false;
    const char *member = text + 1 + strspn(text + 1, " \t\r\n"); // a trace, or other JSON
    return member[0] == '"' || (member[0] == '}' && member[1 + strspn(member + 1, " \t\r\n")] == '\0');
}

static bool has_input_extension(const char *path) {
    static const char *const extensions[] = {".xml", ".xta", ".ta", ".q", ".tck", ".d", ".red", ".s", ".cta"};
    const char *dot = strrchr(path, '.');
    for (uint32_t i = 0; dot && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            return true;
    return false;
}

// Every model has one of these signs. So has every query but a bare name, or else it has one of the words.
static bool is_plain_prose(const char *text) {
    static const char *const words[] = {"AG", "AF", "EG", "EF", "forall", "exists", "deadlock", "zeno", "MODULE"};
    if (strpbrk(text, ";:<>=[]{}()&|/#"))
        return false;
    for (const char *dot = strchr(text, '.'); dot; dot = strchr(dot + 1, '.'))
        if (isalpha((unsigned char)dot[1]))
            return false;
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        if (strstr(text, words[i]))
            return false;
    return true;
}

bool file_is_precious(const char *path, const char *target) {
    struct head head;
    if (!read_head(path, &head))
        return true;
    if (is_output(head.text))
        return false;
    return has_input_extension(path) || has_input_extension(target) || !head.whole || !is_plain_prose(head.text);
}
