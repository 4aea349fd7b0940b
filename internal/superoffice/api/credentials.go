package api

import (
	"context"
	"encoding/base64"
)

// Authorization is the value of that header. None of the API's schemes can be renewed from here.
type Authorization string

// Basic signs in with a password, which only an on-site installation takes.
func Basic(username, password string) Authorization {
	return Authorization("Basic " + base64.StdEncoding.EncodeToString([]byte(username+":"+password)))
}

// Ticket signs in with a ticket, which goes as it is.
func Ticket(ticket string) Authorization { return Authorization("SOTicket " + ticket) }

// Bearer signs in with an access token.
func Bearer(token string) Authorization { return Authorization("Bearer " + token) }

// Authorization implements transport.Credentials.
func (a Authorization) Authorization(context.Context) (string, error) { return string(a), nil }

// Refused implements transport.Credentials.
func (Authorization) Refused(string) bool { return false }
