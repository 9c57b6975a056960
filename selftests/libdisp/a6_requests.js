// SPDX-License-Identifier: GPL-2.0
// Prints the lines of a6_requests.c: the manual's commands, framed by the client in argv[2].
const { IiyamaProtocol } = require(process.argv[2]);

const settings = {
	power: { get: 0x19, set: 0x18, values: { off: [1], on: [2] } },
	volume: { get: 0x45, set: 0x44, values: Array.from({ length: 101 }, (_, n) => [n]) },
	aspect: { get: 0x3b, set: 0x3a, values: { normal: [0], custom: [1], real: [2], full: [3] } },
	input: {
		get: 0xad,
		set: 0xac,
		values: {
			video: [1, 0, 0, 0],
			component: [3, 0, 0, 0],
			dvi: [9, 1, 0, 0],
			hdmi1: [9, 0, 0, 0],
			vga: [5, 0, 0, 0],
		},
	},
};

for (let id = 0; id <= 26; id++) {
	const frame = (code, data) => IiyamaProtocol.buildCommand(id, code, data).toString('hex');

	for (const [name, { get, set, values }] of Object.entries(settings)) {
		console.log(`${id} ${name} ? ${frame(get, [])}`);
		for (const [value, data] of Object.entries(values))
			console.log(`${id} ${name} ${value} ${frame(set, data)}`);
	}
}
