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

Each property that the model has is a file, such as *power*, *input* or *volume*.
A write that succeeds has taken effect, and a read never invents a value. Any
number of programs may use a display at once.

The files, the errors and the events are described in
_/usr/share/doc/panel-tools/programming/interface.md_, and the ioctls in
_<linux/panel.h>_.

# EXAMPLE

```
echo on >/run/panel/lobby/power
cat /run/panel/lobby/available_inputs
```

# SEE ALSO

*panelctl*(1), *panel.d*(5), *panel-model*(5), *panel-framing*(5), *libdisp*(3)
