package xds

import (
	"bytes"
	"fmt"
	"html"
)

// The actions of a registry's transactions.
const (
	Register      = "urn:ihe:iti:2007:RegisterDocumentSet-b"
	Update        = "urn:ihe:iti:2010:UpdateDocumentSet"
	StoredQuery   = "urn:ihe:iti:2007:RegistryStoredQuery"
	Delete        = "urn:ihe:iti:2010:DeleteDocumentSet"
	GatewayDelete = "urn:ihe:iti:xds-b:2010:XDSDeletetWS:DocumentRegistry_DeleteDocumentSetRequest"
)

// Under gives a request of this package another action. Send it as plain application/soap+xml.
func Under(action string, request []byte) []byte {
	for _, own := range []string{Register, StoredQuery, Delete} {
		request = bytes.Replace(request, []byte(">"+own+"<"), []byte(">"+action+"<"), 1)
	}
	return request
}

// Query is an ITI-18 request for the document with an id.
func Query(id string) []byte {
	return envelope(StoredQuery, "MessageID", "urn:sandbox:query", `<query:AdhocQueryRequest>
      <query:ResponseOption returnType="LeafClass" returnComposedObjects="true"/>
      <rim:AdhocQuery id="urn:uuid:5c4f972b-d56b-40ac-a5fc-c8ca9b40b9d4">`+slot("$XDSDocumentEntryEntryUUID", "('"+id+"')")+`</rim:AdhocQuery>
    </query:AdhocQueryRequest>`)
}

// Deletion is an ITI-62 request for the document with an id.
func Deletion(id string) []byte {
	return envelope(Delete, "MessageID", "urn:sandbox:deletion",
		`<lcm:RemoveObjectsRequest><rim:ObjectRefList><rim:ObjectRef id="`+html.EscapeString(id)+`"/></rim:ObjectRefList></lcm:RemoveObjectsRequest>`)
}

func envelope(action, idHeader, id, body string) []byte {
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" xmlns:wsa="http://www.w3.org/2005/08/addressing">
  <soap:Header><wsa:Action>%[1]s</wsa:Action><wsa:%[2]s>%[3]s</wsa:%[2]s></soap:Header>
  <soap:Body xmlns:rim="%[5]srim:3.0" xmlns:rs="%[5]srs:3.0" xmlns:lcm="%[5]slcm:3.0" xmlns:query="%[5]squery:3.0">
    %[4]s
  </soap:Body>
</soap:Envelope>
`, html.EscapeString(action), idHeader, html.EscapeString(id), body, "urn:oasis:names:tc:ebxml-regrep:xsd:")
}
