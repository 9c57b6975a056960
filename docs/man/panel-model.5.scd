panel-model(5)

# NAME

panel-model - the commands and the timing of a model of display

# SYNOPSIS

/etc/panel/models/_NAME_.model++
/usr/share/panel/models/_NAME_.model

# DESCRIPTION

A model file is an INI file that describes a display which speaks the *stx*,
*a6* or *gpo* protocol. One in /etc wins over a shipped one of the same name.
*panelctl settings --model* _NAME_ checks it, and names the line of any mistake.

*[model]*
	*format = 2*, *protocol*, and the line's speed, IDs and timing.

*[setting* _NAME_*]*
	A value: the command that writes it (*set*), the query (*get*), the *reply*,
	and its range or words (*value*). *power* is required.

*[action* _NAME_*]*
	A command that must never be sent twice, such as a toggle.

*[defaults]*, *[lists]*
	Keys and values that many settings share.

*[notices]*, *[identify]*, *[wall]*
	Unasked messages, how to recognise the model, and how it tiles.

Every key is described in
_/usr/share/doc/panel-tools/programming/model-files.md_.

# EXAMPLE

```
[model]
format = 2
protocol = stx

[setting power]
set = PO{value}
get = QPW
reply = QPW:{value}
value = off=F>0, on=N>1

[setting bass]
set = AAC:BAS{value}
get = QAC:BAS
value = -20..20
```

# ENVIRONMENT

*PANEL_MODEL_PATH*
	Folders, joined by colons, to search in place of the two above.

# SEE ALSO

*panelctl*(1), *libdisp*(3), *panel.d*(5)
