// Package frame turns the bits of a 406 MHz beacon message into fields, and
// fields into bits. It covers first-generation beacons (C/S T.001) and
// second-generation ones (C/S T.018), and does no I/O.
//
// [Parse] reads a message or a hex ID as people paste it, and [Encode] builds a
// message from a [Code]. Both work from the same tables, one for each protocol.
// Bits are numbered as the standards number them: from 1, in the order sent.
//
// A message that is odd still decodes. [Message.Warnings] lists what is odd,
// and [Message.Faults] the part of that which no working beacon would send.
package frame
