panel.d(5)

# NAME

panel.d - the ports on which displays are attached

# SYNOPSIS

_/etc/panel.d/\*.conf_

# DESCRIPTION

Each section ties a port to a name. The line is attached at boot and whenever
its adapter is plugged in, as _/dev/panel/NAME_ and _/run/panel/NAME/_, for
members of the group *panel*. A port that no section names is never opened.

A name is 1 to 24 of a-z, 0-9, \_ and -, starting with a letter. *all* and
*panel*_N_ are taken.

Files may be UTF-8 or UTF-16, with any line ends. Indentation, and the letter
case of everything but paths, do not matter. A value may be quoted. A comment
starts with # or ; at the start of a line or after a blank. The limits are 1024
sections, 1 MiB a file and 4096 bytes a line.

# KEYS

*device*
	Required. The path of a serial port or of a link to one; a glob over such
	paths; *tcp://*_HOST_[*:*_PORT_]; *panasonic://*_HOST_[*:*_PORT_]; or
	*pjlink://*_HOST_[*:*_PORT_]. The
	default port is the model's own.

*model*
	A model's name, such as *th-32ef1*; the full path of a model file; or *auto*,
	the default, which probes until a display answers.

*ids*
	Up to 100 IDs, such as 1-4,7. One ID gives one display, _NAME_. More give
	_NAME_-_ID_ for each, and _NAME_-all. With *model = auto* the default is the
	IDs that answer. With a model named, a TH-55LFV9 or TH-32EF1 is spoken to
	without an ID, and the others as ID 1, or as ID 0 if a Samsung answers to
	that alone.

*baud*
	1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200. The default is the
	model's.

*pacing*
	Some models need a pause between commands. With *line*, the default, it
	follows every command on the line. With *display* it is kept for each display
	alone, which is faster on a wall that is known to take it.

*poll_ms*
	Read the values this often, so that changes by remote control cause events.
	The default, 0, is never; the most is 86400000.

*max_age_ms*
	How old a remembered value may be before a read asks the display again. The
	default is 1000; 0 always asks.

*verify*
	*yes* reads every write back and every value twice, for a noisy line. The
	default is *no*.

*credentials*
	For a device on the network, the path of a file that holds _user_:_password_,
	or a password or PIN alone. It is used only if the display asks for a login.

*mac*
	The hardware address of a network display, such as 00:1b:2c:3d:4e:5f, with
	colons, hyphens, dots or nothing between the digits. *power=on* then sends
	Wake-on-LAN while the display is out of reach, and waits for it.

*keys*
	Paths or globs of up to 64 input devices whose keys drive the display,
	separated by commas.

*keymap*
	Changes to the map of keys, as _KEY_:_ACTION_, separated by commas.

*keys_remote*
	*yes* sends arrows, enter, menu and back to the display's virtual remote.

*keys_grab*
	*yes* keeps the input devices from other programs. It never applies to a
	keyboard, keypad, touch screen or mouse.

*idle_off*
	Turn the display off after this many seconds without input, up to 86400. The
	default, 0, is never.

*hours*
	The local times at which the display is on, as days and then their times:
	*Mon-Fri 08:00-19:00, Sat 09:00-14:00*. At all others it is off. Without
	this key, power is left alone unless *keep* names it. Up to 64 spans.

*closed*
	With *hours*, whole days on which the display is off: _MM_-_DD_ for every
	year, or _YYYY_-_MM_-_DD_, or two of these with *..* between them. Up to
	160, separated by commas.

*keep*
	Up to 32 of _SETTING_=_VALUE_, as *panelctl set* takes them, separated by
	commas. They are held while the display is on, and set in the order given.
	A step, a toggle or an action cannot be kept.

*version*
	The version of this format that the section needs: 1. A section that needs a
	later one is refused as a whole.

# FILES

_/var/lib/panel/refused-HOST:PORT_
	The PINs that the display at this address has refused, which are not sent
	again. For users other than root, the folder is _~/.local/state/panel_.
	*PANEL_STATE_DIR* in the environment replaces either folder.

_/var/lib/panel-hours/_
	What has been written in place of *hours* and *keep*. *PANEL_STATE_DIR*
	replaces this folder too.

# EXAMPLE

```
[wall]
device = /dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0
model = th-55lfv9
ids = 1-9
```

# SEE ALSO

*panelctl*(1), *panel*(4), *panel-model*(5). In _/usr/share/doc/panel-tools/_,
using/configuration.md explains binding, detection, globs and mistakes, and
using/hours.md how hours and settings are kept.
