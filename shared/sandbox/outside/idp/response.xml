<p:Response xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:a="urn:oasis:names:tc:SAML:2.0:assertion"
    ID="_r{{.Nonce}}" Version="2.0" IssueInstant="{{utc .Now}}" InResponseTo="{{html .RequestID}}" Destination="{{.ACS}}">
  <a:Issuer>{{.Issuer}}</a:Issuer>
  {{- if .ErrorCode}}
  <p:Status>
    <p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Responder"><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:AuthnFailed"/></p:StatusCode>
    <p:StatusMessage>ErrorCode nr{{printf "%02d" .ErrorCode}}</p:StatusMessage>
  </p:Status>
  {{- else}}
  <p:Status><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></p:Status>
  <Assertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion" ID="_a{{.Nonce}}" Version="2.0" IssueInstant="{{utc .Now}}">
    <Issuer{{if not .CIE}} Format="urn:oasis:names:tc:SAML:2.0:nameid-format:entity"{{end}}>{{.Issuer}}</Issuer>
    <Subject>
      <NameID Format="urn:oasis:names:tc:SAML:2.0:nameid-format:transient" NameQualifier="{{.Issuer}}">_n{{.Nonce}}</NameID>
      <SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:bearer">
        <SubjectConfirmationData InResponseTo="{{html .RequestID}}" NotOnOrAfter="{{utc .Until}}" Recipient="{{.ACS}}"/>
      </SubjectConfirmation>
    </Subject>
    <Conditions NotBefore="{{utc .Now}}" NotOnOrAfter="{{utc .Until}}">
      <AudienceRestriction><Audience>{{.Audience}}</Audience></AudienceRestriction>
    </Conditions>
    <AuthnStatement AuthnInstant="{{utc .Now}}">
      <AuthnContext><AuthnContextClassRef>https://www.spid.gov.it/SpidL{{.Level}}</AuthnContextClassRef></AuthnContext>
    </AuthnStatement>
    <AttributeStatement>
      {{- if .CIE}}
      <Attribute Name="name"><AttributeValue>MADE-UP-NAME</AttributeValue></Attribute>
      <Attribute Name="familyName"><AttributeValue>MADE-UP-SURNAME</AttributeValue></Attribute>
      <Attribute Name="dateOfBirth"><AttributeValue>1970-01-01</AttributeValue></Attribute>
      {{- end}}
      {{- with .FiscalNumber}}
      <Attribute Name="fiscalNumber"><AttributeValue>{{html .}}</AttributeValue></Attribute>
      {{- end}}
    </AttributeStatement>
  </Assertion>
  {{- end}}
</p:Response>
