// Package encoder works out the code that a beacon should hold, from what is
// known of its aircraft and the rules of the country that registers it.
//
// Fill a [Request], and give it to [Rulebook.Plan]. The [Plan] has the message
// to program and says why that coding was chosen. A coding that the rules
// forbid is refused with a [*frame.CodeError] that names what they allow.
//
// Each country's rules are a TOML file; docs/shop/countries.md describes them.
package encoder
