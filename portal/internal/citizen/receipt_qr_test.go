package citizen

import "testing"

func BenchmarkQR(b *testing.B) {
	link := SampleReceipt(Entry{}).Proof.Link("https://pregresso.example/it/verify")
	for b.Loop() {
		if _, err := qrSVG(link); err != nil {
			b.Fatal(err)
		}
	}
}
