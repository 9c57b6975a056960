panel-mqtt(8)

; SPDX-License-Identifier: GPL-2.0

# NAME

panel-mqtt - connect displays to an MQTT broker and Home Assistant

# SYNOPSIS

*panel-mqtt* [*--config* _FILE_] [*--check*]

# DESCRIPTION

*panel-mqtt* publishes the state of every display of this computer, takes
commands for them, and announces them to Home Assistant. It runs as
*panel-mqtt.service*, which does nothing until _/etc/panel/mqtt.conf_ exists.
Restart the service after a change to that file, or to a file that it names.

The topics are described in _/usr/share/doc/panel-tools/using/mqtt.md_.

Started as root, it reads its files and then becomes the user *panel-mqtt*, in the
group *panel*, before it opens a display or a connection. It listens on no port.

# OPTIONS

*-c*, *--config* _FILE_
	Read _FILE_ in place of _/etc/panel/mqtt.conf_.

*--check*
	Exit after checking the file and printing the broker, the user and the
	topics that it stands for.

*-h*, *--help*, *--version*
	Show the help or the version.

# CONFIGURATION

The file has the syntax of *panel.d*(5), and the one section *[mqtt]*.

*host*
	The broker's name or address. It is the only key that is required. The
	forms _HOST_:_PORT_, *mqtt://*_HOST_ and *mqtts://*_HOST_ are taken too.

*port*
	The default is 1883, or 8883 with *ca_file*.

*credentials*
	The full path of a file with the line _USER_:_PASSWORD_, each of at most 64
	ASCII characters. Only its owner may be able to read it. If it holds a
	password alone, the user is the node's name.

*ca_file*
	The full path of a PEM file with the certificates to trust. It turns TLS
	on. The broker's certificate must be valid for *host* as written. For a
	broker with a public certificate, give _/etc/ssl/certs/ca-certificates.crt_.

*node*
	This computer's name in the topics. The default is its host name. No two
	computers on one broker may have the same, or each disconnects the other.

*groups*
	The groups that this computer's displays belong to, separated by commas. In
	a list without commas, blanks separate them.

The name of a node or a group is up to 64 bytes of any text without */*, *+* or *#*.
Letter case matters.

# EXIT STATUS

0 after SIGTERM or SIGINT. 2 for wrong usage or a mistake in the configuration,
which is reported with its file and line; systemd does not start the service again
after that. 1 for any other failure. Trouble with the broker never ends it.

# SEE ALSO

*panelctl*(1), *panel.d*(5), *mqtt*(7)
