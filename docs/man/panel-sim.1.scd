panel-sim(1)

; SPDX-License-Identifier: GPL-2.0

# NAME

panel-sim - simulate commercial displays on a serial line

# SYNOPSIS

*panel-sim* [*--control* _WHERE_] [*--log* _FILE_] [*--background*] _LINE_ [*--next* _LINE_]...

*panel-sim --send* _CONTROL_ _COMMAND_...

# DESCRIPTION

*panel-sim* plays a display, or a daisy chain of them, so that software can be
written and tested without one. It paces bytes at the baud rate, refuses what
the vendor's command list refuses, and reports broken timing rules. It has not
been compared with a real display.

When every endpoint is open it prints *ready*, its process ID, the control
address and each line's address. It runs until SIGTERM, SIGINT or *quit*.

# OPTIONS

*--control* _WHERE_
	Take commands on the Unix socket _WHERE_, on loopback with *tcp:*_PORT_, or
	on standard input with *-*.

*--log* _FILE_
	Append the traffic, with times and literal bytes. *-* is standard error.

*--background*
	Return once ready.

*--send* _CONTROL_ _COMMAND_...
	Give one command to a running simulator and print the result.

A _LINE_ is a model, one endpoint and any of the options after them.

*--model* *th-55lfv9*|*th-32ef1*|*th-55lfv5*|*gpo-ts*
	The display to play.

*--pty* _PATH_, *--tty* _DEVICE_, *--unix* _PATH_, *--tcp* [_HOST_:]_PORT_
	A new pty linked from _PATH_, an existing device, or a listening socket.
	_HOST_ is 127.0.0.1 unless given.

*--ids* _LIST_
	A chain, such as *1-9,12*.

*--count* _N_
	_N_ such lines; *%d* in the endpoint numbers them from 0.

*--set* _KEY_=_VALUE_
	The starting state, such as *power=off*.

*--baud* _N_, *--latency* _MS_
	The pace of the bytes (9600; 0 for none) and the delay of a reply (10).

*--eco* *normal*|*low*
	With *low*, standby obeys power-on alone and answers nothing.

*--warmup* _MS_, *--warmup-mode* *refuse*|*ignore*|*lose*|*mixed*
	The time after power-on in which other commands fail, and how they fail.

*--fault* _NAME_=_RATE_,..., *--seed* _N_, *--quirk* _NAME_,...
	Faults of the line, and variants of the display.

*--lan* *1*|*2*, *--credentials* _FILE_
	Speak Panasonic's LAN protocol as a TH-32EF1, and ask for the
	_user_:_password_ in _FILE_.

*panel-sim --help* lists the remaining options and every fault and variant.

# COMMANDS

Each is answered with *ok*, *ok* _RESULT_ or *error* _CAUSE_. *@*_N_ before a
command picks line _N_. _ID_ is a display's ID or *all*.

*get* _ID_ _KEY_, *set* _ID_ _KEY_ _VALUE_
	Read or change the state, as a remote control would. _KEY_ is *power*,
	*input*, *volume*, *mute*, *video_mute*, *backlight*, *aspect*, *signal*,
	*temperature*, *lux*, or a command of the display such as *VPC:PIC*.

*dead* _ID_, *alive* _ID_
	Make a display hear and say nothing, or bring it back.

*say* _ID_ _PAYLOAD_, *emit* _HEX_...
	Send an unasked message, or bare bytes.

*arm* _FAULT_ [_N_], *calm*
	Inject a fault in the next _N_ exchanges; end all faults.

*hold*, *release*
	Keep replies back; send them.

*skip* _SECONDS_
	Move the displays' clocks on.

*option* _NAME_ _VALUE_
	Change a line option.

*counters*, *count* _COUNTER_, *reset*, *last*
	Read or zero the counters; show the last request.

*wait* _COUNTER_ _N_ [_MS_], *await* _ID_ _KEY_ _VALUE_ [_MS_]
	Answer once a counter or a value is reached, or fail after _MS_ (10000).

*disconnect*, *network* *down*|*up*, *quit*
	Close a socket's client; stop or resume listening; exit.

# EXIT STATUS

0 on success, 1 on failure, 2 on wrong usage.

# EXAMPLE

```
panel-sim --model th-32ef1 --pty /tmp/tv --control /tmp/tv.ctl --background
sudo panelctl attach /tmp/tv --model th-32ef1 --name lobby &
panel-sim --send /tmp/tv.ctl set 1 volume 35
```

# SEE ALSO

*panelctl*(1), *panel*(4), and programming/simulator.md in the documentation.
