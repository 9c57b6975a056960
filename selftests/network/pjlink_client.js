// SPDX-License-Identifier: GPL-2.0
// pjlink_client.js LIBRARY PORT [PASSWORD]: prints a line for each call.
const [library, port, password] = process.argv.slice(2);
const PJLink = require(library);
// Without a host, the library would dial an address on the LAN.
const projector = new PJLink('127.0.0.1', Number(port), password);

const calls = [
	['getPowerState'],
	['setInput', 32],
	['powerOn'],
	['getPowerState'],
	['setInput', 32],
	['setInput', 39],
	['getInput'],
	['setMute', { video: true, audio: false }],
	['getMute'],
	['getErrors'],
	['getLamps'],
	['getModel'],
	['getClass'],
];

function call([name, ...args]) {
	return new Promise((done) => projector[name](...args, (error, value) => {
		console.log(`${name}: ${error || JSON.stringify(value) || 'done'}`);
		done();
	}));
}

calls.reduce((last, next) => last.then(() => call(next)), Promise.resolve())
	.then(() => projector.disconnect());
