panel(4)

# NAME

panel - commercial displays on a serial line

# SYNOPSIS

*#include <linux/panel.h>*

_/dev/panel/NAME_, _/run/panel/NAME/_

# DESCRIPTION

The line discipline *n_panel* gives each display on a serial line a character
device and a folder in sysfs. *panelctl*(1) attaches it, by hand or as
*panel.d*(5) says. Members of the group *panel* may open the device and write
the files.

A write that succeeds has taken effect, and a read never invents a value. Any
number of programs may use a display at once.

# FILES

A file exists only where the model has the property.

*power*
	*on* or *off*; also reads *sleep*, and *unknown* if the display is silent.

*input*, *aspect*
	One of the names in *available_inputs* or *available_aspects*.

*volume*, *backlight*
	Up to *max_volume*, or 100. *+5* and *-5* step.

*mute*, *video_mute*
	0 or 1.

*name*, *model*, *id*, *signal*, *link*, *statistics/*
	Read-only.

*max_age_ms*, *poll_ms*
	How old a cached value may be; how often to refresh, or 0.

The ioctls and events are described in _<linux/panel.h>_.

# ERRORS

*EINVAL*, *ERANGE*
	A bad value. Nothing was sent.

*EOPNOTSUPP*
	The model lacks it.

*EREMOTEIO*, *EHOSTDOWN*
	The display refused; it is off.

*ETIMEDOUT*, *EBADMSG*
	Silence; only garbage.

*EBUSY*
	The queue is full.

*ENODEV*
	The adapter was unplugged.

# SEE ALSO

*panelctl*(1), *panel.d*(5), *panel-model*(5), *libdisp*(3)
