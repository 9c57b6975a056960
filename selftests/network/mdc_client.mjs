// SPDX-License-Identifier: GPL-2.0
// mdc_client.mjs LIBRARY PORT PIN...: prints a line for a connection with each PIN.
const [library, port, ...pins] = process.argv.slice(2);
const { default: Device } = await import(library);
const VOLUME = 0x12;

async function drive(device) {
	const volume = (...data) => device.sendCommand({ commandId: VOLUME, data });

	await device.connect();
	await volume(35);
	return [
		`power ${await device.getPowerState()}`,
		`software ${await device.getSoftwareVersion()}`,
		`volume ${(await volume())[0]}`,
		`volume 101 ${await volume(101).catch((error) => error.message)}`,
	].join('; ');
}

for (const pin of pins) {
	// Without a host, the library would dial an address on the LAN.
	const device = new Device({ host: '127.0.0.1', port: Number(port), pin });

	console.log(await drive(device).catch((error) => error.message.replace(/.*: /, '')));
	await device.disconnect();
}
