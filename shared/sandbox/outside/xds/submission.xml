<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" xmlns:wsa="http://www.w3.org/2005/08/addressing">
  <soap:Header>
    <wsa:Action soap:mustUnderstand="true">urn:ihe:iti:2007:RegisterDocumentSet-b</wsa:Action>
    <wsa:MessageID>{{.MessageID}}</wsa:MessageID>
  </soap:Header>
  <soap:Body>
    <lcm:SubmitObjectsRequest xmlns:lcm="urn:oasis:names:tc:ebxml-regrep:xsd:lcm:3.0" xmlns:rim="urn:oasis:names:tc:ebxml-regrep:xsd:rim:3.0">
      <rim:RegistryObjectList>
        {{- range .Documents}}{{$id := .ID}}
        {{template "entry" .}}
        <rim:Association id="{{$id}}.member" associationType="urn:oasis:names:tc:ebxml-regrep:AssociationType:HasMember" sourceObject="Set" targetObject="{{$id}}">
          {{slot "SubmissionSetStatus" "Original"}}
          {{- if .Updates}}
          {{slot "PreviousVersion" "1"}}{{end}}
        </rim:Association>
        {{- with .Replaces}}
        <rim:Association id="{{$id}}.replaces" associationType="urn:ihe:iti:2007:AssociationType:RPLC" sourceObject="{{$id}}" targetObject="{{html .}}"/>
        {{- end}}
        {{- end}}
        <rim:RegistryPackage id="Set">
          <rim:ExternalIdentifier id="Set.patient" registryObject="Set" identificationScheme="urn:uuid:6b5aea1a-874d-4603-a4bc-96a0a7b38446" value="{{patient (index .Documents 0).Patient}}"/>
        </rim:RegistryPackage>
        <rim:Classification id="Set.kind" classifiedObject="Set" classificationNode="urn:uuid:a54d6aa5-d40d-43f9-88c5-b4633d873bdd"/>
      </rim:RegistryObjectList>
    </lcm:SubmitObjectsRequest>
  </soap:Body>
</soap:Envelope>
{{define "entry"}}{{$id := .ID -}}
        <rim:ExtrinsicObject id="{{$id}}"{{with .Updates}} lid="{{html .}}"{{end}}{{if .Deprecated}} status="urn:oasis:names:tc:ebxml-regrep:StatusType:Deprecated"{{end}} mimeType="application/pdf" objectType="urn:uuid:7edca82f-054d-47f2-a032-9b2a5b5186c1">
          {{- with slot "creationTime" .Created}}
          {{.}}{{end}}
          {{- with slot "serviceStartTime" .ServiceStart}}
          {{.}}{{end}}
          {{- with slot "serviceStopTime" .ServiceStop}}
          {{.}}{{end}}
          {{- with slot "hash" .Hash}}
          {{.}}{{end}}
          {{- with slots "urn:ita:2022:administrativeRequest" .Regimes}}
          {{.}}{{end}}
          {{- if .PriorConsent}}
          {{slot "urn:pregresso:priorConsent" "true"}}{{end}}
          <rim:Name><rim:LocalizedString xml:lang="it-IT" value="Documento di prova"/></rim:Name>
          <rim:Classification id="{{$id}}.type" classifiedObject="{{$id}}" classificationScheme="urn:uuid:f0306f51-975f-434e-a61c-c59651d33983" nodeRepresentation="{{type .Type}}">
            {{slot "codingScheme" "2.16.840.1.113883.6.1"}}
          </rim:Classification>
          <rim:ExternalIdentifier id="{{$id}}.patient" registryObject="{{$id}}" identificationScheme="urn:uuid:58a6f841-87b3-4a3e-92fd-a8ffeff98427" value="{{patient .Patient}}"/>
          {{- with .UniqueID}}
          <rim:ExternalIdentifier id="{{$id}}.unique" registryObject="{{$id}}" identificationScheme="urn:uuid:2e82c1f6-a085-4c72-9da3-8640a32e42ab" value="{{html .}}"/>
          {{- end}}
        </rim:ExtrinsicObject>
{{- end -}}
