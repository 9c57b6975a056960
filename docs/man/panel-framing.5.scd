panel-framing(5)

# NAME

panel-framing - the frames of a display's control protocol

# SYNOPSIS

/etc/panel/models/_NAME_.framing++
/usr/share/panel/models/_NAME_.framing

# DESCRIPTION

A framing file is an INI file that describes the protocol which a model file
names with *protocol =* _NAME_. One in /etc wins over a shipped one of the same
name. *panelctl settings --model* _MODEL_ checks it together with the model, and
names the line of any mistake.

*[framing]*
	*format = 1*, whether payloads are text or binary, and the IDs.

*[request]*
	The *frame* of a request, and which requests only read.

*[reply]*
	The *frame* of a reply, and which replies are an *answer* or mean *done*,
	*refused*, *blocked*, *resend*, *busy*, *wait* or *unasked*.

Every key is described in
_/usr/share/doc/panel-tools/programming/framing-files.md_.

# EXAMPLE

```
[framing]
format = 1
ids = 1-98

[request]
frame = {length +51} {id decimal 2} {payload 5} {end 0D}

[reply]
frame = {length +51} {id decimal 2} {payload 1-5} {end 0D}
done = [+]
refused = [-]
answer = [r] $2 *
```

# SEE ALSO

*panel-model*(5), *panelctl*(1)
