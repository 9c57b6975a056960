panel.d(5)

# NAME

panel.d - the ports on which displays are attached

# SYNOPSIS

_/etc/panel.d/\*.conf_

# DESCRIPTION

Each section ties a port to a name. The line is attached at boot and whenever
its adapter is plugged in, as _/dev/panel/NAME_ and _/run/panel/NAME/_, for
members of the group *panel*. A port that no section names is never opened.

A name is 1 to 24 of a-z, 0-9, \_ and -, starting with a letter. A comment starts
with # or ;. Values may be quoted. A mistake disables its section, or its file if
that cannot be parsed, and nothing else.

*panelctl bind* writes a section, *panelctl config* checks them all, and
*panelctl config --apply* puts an edit into effect.

# KEYS

*device*
	Required. The path of a serial port or of a link to one; a glob over such
	paths; *tcp://*_HOST_*:*_PORT_; or *panasonic://*_HOST_[*:*_PORT_]. Every
	port that a glob matches is probed, and its line is named after the section
	and six hex digits that follow from the adapter.

*model*
	A model's name, the full path of a model file, or *auto*, the default, which
	probes until a display answers.

*ids*
	The displays' IDs, such as 1-4,7. More than one gives _NAME_-_ID_ for each,
	and _NAME_-all. The default is the IDs detected; with a model, no address
	where its protocol allows that, else 1.

*baud*
	A standard rate from 1200 to 115200. The default is the model's.

*pacing*
	*line*, the default, or *display*: what the gap between commands applies to.

*poll_ms*
	Refresh the values in the background this often. The default, 0, is never.

*max_age_ms*
	How old a value may be when it is read. The default is 1000.

*verify*
	*yes* reads every write back, and every value twice.

*credentials*
	For panasonic://, a file that holds _user_:_password_ and that only its owner
	can read.

*keys*
	Paths or globs of input devices whose keys drive the display, separated by
	commas.

*keymap*
	Changes to the map of keys, as _KEY_:_ACTION_, separated by commas.

*keys_remote*, *keys_grab*, *idle_off*
	As the options *--remote*, *--grab* and *--idle-off* of *panelctl keys*.

*version*
	The version of this format that the section needs: 1.

# EXAMPLE

```
[wall]
device = /dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0
model = th-55lfv9
ids = 1-9
```

# SEE ALSO

*panelctl*(1), *panel*(4), *panel-model*(5)
