/* Checking a message's atoms, and telling the user what was expected. */
#include "object.h"

bool shep_all_floats(int argc, const t_atom *argv)
{
    for (int i = 0; i < argc; i++)
        if (argv[i].a_type != A_FLOAT)
            return false;
    return true;
}

SettingResult shep_malformed(t_shepard *owner, const char *name, const char *expected)
{
    pd_error(owner, "shepard~: %s%s: expected %s", owner ? "" : "-", name, expected);
    return SETTING_MALFORMED;
}

SettingResult shep_failed(t_shepard *owner, const char *name, shepard_status status)
{
    pd_error(owner, "shepard~: %s: %s", name, shepard_status_text(status));
    return SETTING_MALFORMED;
}
