/* Making atoms, spelling them, and sending a message that has one. */
#ifndef SHEPARD_SEND_H
#define SHEPARD_SEND_H

#include "m_pd.h"

#include <stdio.h>
#include <string.h>

static inline t_atom number_atom(double number)
{
    t_atom atom;
    SETFLOAT(&atom, (t_float)number);
    return atom;
}

static inline t_atom word_atom(const char *word)
{
    t_atom atom;
    SETSYMBOL(&atom, gensym(word));
    return atom;
}

/* Joins the atoms with spaces. Unlike Pd's own functions, this escapes nothing. */
static inline void spell_atoms(char text[MAXPDSTRING], int argc, const t_atom *argv)
{
    char number[MAXPDSTRING];
    text[0] = '\0';
    for (int i = 0; i < argc; i++) {
        const size_t used = strlen(text);
        atom_string(argv + i, number, sizeof number);
        const char *const word =
            argv[i].a_type == A_SYMBOL ? argv[i].a_w.w_symbol->s_name : number;
        if (snprintf(text + used, MAXPDSTRING - used, "%s%s", i ? " " : "", word) < 0)
            break;
    }
}

static inline void send_number(t_outlet *outlet, const char *selector, double number)
{
    outlet_anything(outlet, gensym(selector), 1, (t_atom[]){number_atom(number)});
}

static inline void send_word(t_outlet *outlet, const char *selector, const char *word)
{
    outlet_anything(outlet, gensym(selector), 1, (t_atom[]){word_atom(word)});
}

#endif
