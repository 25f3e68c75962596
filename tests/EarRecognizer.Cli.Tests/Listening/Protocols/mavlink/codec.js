// Puts node-mavlink behind a pipe. A line in is hex to decode, or JSON with a message to encode. A line out is the answer.
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { MavLinkPacketParser, MavLinkPacketSplitter, MavLinkProtocolV1, MavLinkProtocolV2, common, minimal } from 'node-mavlink';

const registry = { ...minimal.REGISTRY, ...common.REGISTRY };

// The splitter passes over a frame whose CRC is wrong.
async function decode(hex) {
  const messages = [];
  for await (const packet of Readable.from([Buffer.from(hex, 'hex')]).pipe(new MavLinkPacketSplitter()).pipe(new MavLinkPacketParser())) {
    const type = registry[packet.header.msgid];
    messages.push({ name: type.MSG_NAME, header: packet.header, protocol: packet.protocol.name, ...packet.protocol.data(packet.payload, type) });
  }
  return JSON.stringify(messages);
}

function encode({ id, system, version, isSigned, fields }) {
  const protocol = version === 1 ? new MavLinkProtocolV1(system, 1) : new MavLinkProtocolV2(system, 1, isSigned ? MavLinkProtocolV2.IFLAG_SIGNED : 0);
  const frame = protocol.serialize(Object.assign(new registry[id](), fields), 7);
  return (isSigned ? protocol.sign(frame, 0, Buffer.alloc(32, 1), Date.UTC(2020, 0)) : frame).toString('hex');
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(line.startsWith('{') ? encode(JSON.parse(line)) : await decode(line));
}
