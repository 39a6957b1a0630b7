/* [peer~]: the C that Faust makes of peer.dsp, as a Pd object. */
#include "m_pd.h"

#include <faust/gui/CInterface.h>

#define max(a, b) ((a) > (b) ? (a) : (b))
#define min(a, b) ((a) < (b) ? (a) : (b))
#include "peer.h"

typedef struct {
    t_object object;
    mydsp faust;
} t_peer;

static t_class *peer_class;

static void *peer_new(void)
{
    t_peer *const x = (t_peer *)pd_new(peer_class);
    initmydsp(&x->faust, (int)sys_getsr());
    outlet_new(&x->object, &s_signal);
    return x;
}

static t_int *peer_perform(t_int *w)
{
    t_sample *output = (t_sample *)w[2];
    computemydsp((mydsp *)w[1], (int)w[3], NULL, &output);
    return w + 4;
}

static void peer_dsp(t_peer *x, t_signal **signals)
{
    dsp_add(peer_perform, 3, &x->faust, signals[0]->s_vec, (t_int)signals[0]->s_n);
}

void peer_tilde_setup(void)
{
    peer_class = class_new(gensym("peer~"), peer_new, NULL, sizeof(t_peer), 0, A_NULL);
    class_addmethod(peer_class, (t_method)peer_dsp, gensym("dsp"), A_CANT, A_NULL);
}
