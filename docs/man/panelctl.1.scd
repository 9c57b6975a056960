panelctl(1)

# NAME

panelctl - control commercial displays on RS-232 or the network

# SYNOPSIS

*panelctl* _VERB_ [_ARGUMENT_...] [_OPTION_...]

# DESCRIPTION

*panelctl* sets up and controls the displays of the *panel*(4) driver. Members
of the group *panel* may use a display; setting one up needs root.

_PANEL_ is a display's name, *panel*_N_, or the path of its node or sysfs folder.
It may also be a pattern: a glob over names such as *'wall-\*'*, or *all*.

_DEVICE_ is a serial port, *tcp://*_HOST_[:_PORT_], *panasonic://*_HOST_[:_PORT_] or
*pjlink://*_HOST_[:_PORT_].
*bind*, *detect* and *doctor* also take a bare _HOST_, and try the models' ports.

Options may stand before or after the verb, and *--* ends them.

*--json*
	Print JSON. *watch* and *monitor* print one object a line.

*--help*, *--version*
	Describe panelctl or the verb; print the version.

# USING DISPLAYS

*list*
	List the displays. Nothing is sent, and any user may do this.

*status* [_PANEL_] [*--prometheus*]
	Show link, power, input, volume and the other core properties. A display
	that is off or silent is reported as such, and is no failure.
	*--prometheus* prints metrics for node_exporter's textfile collector.

*get* _PANEL_ _SETTING_... [*--fresh* | *--cached*]
	Read settings. One display and one setting print the bare value. *--fresh*
	always asks the display, and *--cached* never does. A word that the model
	does not list is printed as *unknown*, with its code on standard error.

*set* _PANEL_ _SETTING_=_VALUE_... [*--confirm*]
	Check all values, then send them in order, stopping at a display's first
	failure. Several fields are joined by commas. Volume and backlight take
	steps such as *+5*, numbers a share of their range such as *35%*, and
	switches *toggle*. *--confirm* is for a chain's broadcast node: after each
	value, every display is read back, and set alone if it missed the broadcast.

*do* _PANEL_ _ACTION_ [_VALUE_]
	Run an action, such as a toggle or a remote key.

*settings* _PANEL_ | *--model* _MODEL_ [_WORD_...]
	List settings and actions with their values, or those that mention a _WORD_.

*watch* [_PANEL_] [*--count* _N_]
	Print changes and the displays' own messages, until interrupted or for _N_
	events. Changes by remote control show when *poll_ms* is set.

*schedule* [_PANEL_] [*--at* '_DATE TIME_']
	Show what *hours*, *closed* and *keep* of *panel.d*(5) want now, what
	overrides it, and the next changes. No display is needed. *--at* asks about
	another moment, such as '2027-04-02 08:00', in local time unless an offset
	follows; a time alone is today's.

*resume* _PANEL_
	End the overrides, and return to what is configured. Here and for
	*schedule*, a section's name stands for all its displays.

*keys* _PANEL_ [_EVDEV_...]
	Drive a display from the keys of input devices: without _EVDEV_, those that
	its configuration names. *--idle-off* _SECONDS_, *--remote* and *--grab* are
	the keys *idle_off*, *keys_remote* and *keys_grab* of *panel.d*(5). *--map*
	_LIST_ is *keymap*, and applies after the section's.

# SETTING UP

*bind* _DEVICE_ _NAME_ [_LINE OPTION_...]
	Detect the displays on a port, write _/etc/panel.d/NAME.conf_, and attach
	them now and whenever the port is there. *--hours* _TIMES_, *--closed* _DAYS_
	and *--keep* _LIST_ are those keys of *panel.d*(5).

*models*
	List each model's name, title, protocol and evidence: *captured* if replies
	from real displays are replayed in the tests, else *documented* or *inferred*.

*frames* _MODEL_ [_SETTING_[=_VALUE_]...] [*--id* _ID_] [*--reply* _BYTES_]
	Check a model, and print the frames of each command or query without sending
	them. _MODEL_ is a name, a _.model_ file, or a _.framing_ file, which takes
	payloads in place of settings. *--reply* decodes one or more replies, given
	in hex or as text with *\\r* and *\\x*_NN_, or says why they do not fit. It
	needs no display, module or root.

*unbind* _NAME_
	Detach a line, and take it out of the configuration.

*attach* _DEVICE_ [*--name* _NAME_] [_LINE OPTION_...]
	Attach a port without a configuration, and stay in the foreground.

*detect* _DEVICE_
	Find protocol, model, speed and IDs with read-only queries, or quote what
	answers if no model fits. *--model*, *--ids* and *--baud* narrow the search;
	it also takes *--credentials*. To a display at another speed the queries are
	garbage, which in rare cases forms a command: *--baud* rules that out.

*config* [_FILE_] [*--apply*]
	Check the configuration, and print it as understood. *--apply* then attaches
	every line afresh.

*dump* _PANEL_
	Print the set-up of a display that is on.

*restore* _PANEL_ _FILE_ [*--dry-run*] [*--id*] [*--network*]
	Check a whole dump, write what differs, and read it back. _FILE_ may be *-*.
	*--dry-run* only lists the differences. The ID and the network settings are
	left alone without *--id* and *--network*.

*wall* _PANEL_ _COLSxROWS_ | *off*
	Tile the displays in the order of their names, from the top left and along
	the rows, and print the grid.

## Line options

Each is a key of *panel.d*(5): *--model* _MODEL_, *--ids* _LIST_, *--baud*
_RATE_, *--pacing* *line*|*display*, *--poll-ms* _MS_, *--max-age-ms* _MS_,
*--verify*, *--credentials* _FILE_ and *--mac* _ADDRESS_.

# FINDING FAULTS

*doctor* [_NAME_ | _DEVICE_] [*--report*]
	Name the cause and the remedy of what keeps a display from working.
	*--report* adds a read-only trace for a bug report. With _DEVICE_ it takes
	*--model*, *--ids*, *--baud* and *--credentials*.

*monitor* _PANEL_ [*--hex*] [*--count* _N_]
	Print the traffic on a display's line, timed and decoded, while other
	programs use it. *--hex* shows whole frames.

*raw* _PANEL_ _PAYLOAD_
	Send a command from the display's manual, and print the reply. The driver
	adds framing, address and checksum. A binary protocol takes hex bytes.
	A whole frame for this display is taken too.

# EXIT STATUS

0 on success. 1 if anything failed on any display; each failure is one line on
standard error, with its cause and remedy. 2 on wrong usage.

# ENVIRONMENT

*PANEL_CONFIG_DIR*
	Replaces _/etc/panel.d_. *bind* and *unbind* then only edit files.

*PANEL_MODEL_PATH*
	See *panel-model*(5).

# EXAMPLES

```
sudo panelctl bind /dev/ttyUSB0 lobby
panelctl set lobby power=on input=hdmi1 volume=20
panelctl dump lobby | panelctl restore foyer -
panelctl wall 'wall-*' 3x3
```

# SEE ALSO

*panel*(4), *panel.d*(5), *panel-model*(5), *panel-sim*(1), *libdisp*(3). In
_/usr/share/doc/panel-tools/_, using/panelctl.md describes output and formats.
