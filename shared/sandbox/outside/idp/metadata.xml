<EntitiesDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" ID="_sandbox">
{{- range .}}
  <EntityDescriptor entityID="{{.EntityID}}">
    <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol" WantAuthnRequestsSigned="true">
      {{- range .Keys}}
      <KeyDescriptor use="signing">
        <KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><X509Data><X509Certificate>{{base64 .Cert.Raw}}</X509Certificate></X509Data></KeyInfo>
      </KeyDescriptor>
      {{- end}}
      <SingleLogoutService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-{{if .Provider.ByPost}}POST{{else}}Redirect{{end}}" Location="{{.EntityID}}/logout"/>
      <NameIDFormat>urn:oasis:names:tc:SAML:2.0:nameid-format:transient</NameIDFormat>
      <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="{{.EntityID}}/sso"/>
      {{- if not .Provider.ByPost}}
      <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="{{.EntityID}}/sso"/>
      {{- end}}
    </IDPSSODescriptor>
    <Organization>
      <OrganizationName xml:lang="it">{{.Provider.Name}}</OrganizationName>
      <OrganizationDisplayName xml:lang="it">{{.Provider.Name}}</OrganizationDisplayName>
      <OrganizationURL xml:lang="it">{{.EntityID}}</OrganizationURL>
    </Organization>
  </EntityDescriptor>
{{- end}}
</EntitiesDescriptor>
