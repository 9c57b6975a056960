panel-sim(1)

; SPDX-License-Identifier: GPL-2.0

# NAME

panel-sim - simulate commercial displays on a serial line

# SYNOPSIS

*panel-sim* [*--control* _WHERE_] [*--log* _FILE_] [*--background*] _LINE_ [*--next* _LINE_]...

*panel-sim --send* _CONTROL_ _COMMAND_...

# DESCRIPTION

*panel-sim* plays a display, or a daisy chain of them, so that software can be
written and tested without one. A _LINE_ is *--model* _MODEL_, an endpoint such as
*--pty* _PATH_ or *--tcp* _PORT_, and any line options. With *--send* it gives one
command to a running simulator, and prints the result.

*panel-sim --help* lists every option, fault and command. They are described in
_/usr/share/doc/panel-tools/programming/simulator.md_.

# EXAMPLE

```
panel-sim --model th-32ef1 --pty /tmp/tv --control /tmp/tv.ctl --background
sudo panelctl attach /tmp/tv --model th-32ef1 --name lobby &
panel-sim --send /tmp/tv.ctl set 1 volume 35
```

# SEE ALSO

*panelctl*(1), *panel*(4)
