package idp

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"

	"github.com/crewjam/saml"
	dsig "github.com/russellhaering/goxmldsig"
)

// LogoutURL carries a provider's signed LogoutRequest to the portal.
func (s *Sandbox) LogoutURL(ctx context.Context, provider Provider) (string, error) {
	portal, err := s.service(ctx, provider)
	if err != nil {
		return "", err
	}
	// The message is the same whichever side sends it.
	key := s.key(provider)
	sender := saml.ServiceProvider{
		EntityID: s.EntityID(provider), Key: key.Key, Certificate: key.Cert,
		SignatureMethod: dsig.RSASHA256SignatureMethod, IDPMetadata: &saml.EntityDescriptor{EntityID: portal.entityID},
	}
	request, err := sender.MakeLogoutRequest(portal.logout, rand.Text())
	if err != nil {
		return "", err
	}
	location, err := sender.RedirectLogoutRequestURL(request, "logout state")
	if err != nil {
		return "", err
	}
	return location.String(), nil
}

func (s *Sandbox) showLoggedOut(r *http.Request, provider Provider) (view, error) {
	response, _, err := s.readMessage(r, provider, "SAMLResponse")
	if err != nil {
		return view{}, err
	}
	if response.FindElement(".[@InResponseTo]/Status/StatusCode[@Value='"+saml.StatusSuccess+"']") == nil || r.FormValue("RelayState") != "logout state" {
		return view{}, errors.New("the portal did not confirm the logout")
	}
	return view{Message: "The portal has confirmed the logout."}, nil
}
