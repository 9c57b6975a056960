libdisp(3)

# NAME

libdisp - a library that controls commercial displays

# SYNOPSIS

```
#include <libdisp.h>

int disp_panel_open(const char *name, unsigned int flags,
                    struct disp_panel **panel);
int disp_panel_get(struct disp_panel *panel, const char *name,
                   unsigned int flags, char *value, size_t size);
int disp_panel_set(struct disp_panel *panel, const char *name,
                   const char *value);
int disp_panel_do(struct disp_panel *panel, const char *name,
                  const char *value);
int disp_panel_read_event(struct disp_panel *panel, int timeout_ms,
                          const struct disp_event **event);
void disp_panel_close(struct disp_panel *panel);
const char *disp_error_message(void);
```

Compile and link with *pkg-config --cflags --libs libdisp*.

# DESCRIPTION

*disp_panel_open*() opens a display by its name, as _panelN_, or by a path. Pass
*DISP_OPEN_WRITE* to change anything.

Settings and actions have the names and values that *panelctl settings* lists. A
bad value sends nothing, and a write that succeeds is in force.

*disp_finder_new*() lists the displays and follows hotplug. Both a finder and a
display have a descriptor for *poll*(2). The header describes these and the
remaining functions.

Use a finder or a display from one thread at a time.

# RETURN VALUE

A failure returns a negative errno, and *disp_error_message*() then gives its
cause and remedy in one line.

# SEE ALSO

*panelctl*(1), *panel-sim*(1), *panel*(4), *panel-model*(5)
