#ifndef SHEPARD_SETTINGS_H
#define SHEPARD_SETTINGS_H

#include "number.h"
#include "shepard.h"

/* The table behind shepard_info(). */
extern const shepard_setting_info shep_settings[SHEPARD_SETTING_END];

#endif
