package order

import (
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// signAs gives details that name a technician that technician's own certificate, as far as the answers give none.
func signAs(d *bench.Details, saved shop.Settings, given Answers) {
	signer := saved.Signer(d.Technician)
	if number := strings.TrimSpace(given.Get(Certificate)); number != "" && number != signer.Certificate {
		// The saved kind is that of the saved certificate.
		signer.Certificate, signer.CertificateKind = d.Certificate, ""
	}
	if given.Get(CertificateKind) != "" {
		signer.CertificateKind = d.CertificateKind
	}
	signer.Sign(d)
}
