/* Making atoms, and sending a message that has one. */
#ifndef SHEPARD_SEND_H
#define SHEPARD_SEND_H

#include "m_pd.h"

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

static inline void send_number(t_outlet *outlet, const char *selector, double number)
{
    outlet_anything(outlet, gensym(selector), 1, (t_atom[]){number_atom(number)});
}

static inline void send_word(t_outlet *outlet, const char *selector, const char *word)
{
    outlet_anything(outlet, gensym(selector), 1, (t_atom[]){word_atom(word)});
}

#endif
