// Forked by requests.js: runs a server module, and tells on request how much it has worked.
const { listen } = await import(`./${process.argv[2]}`);

process.on('disconnect', () => process.exit());
process.on('message', () => process.send({ usage: process.cpuUsage(), visits: globalThis.visits ?? 0 }));
process.send({ port: await listen() });
