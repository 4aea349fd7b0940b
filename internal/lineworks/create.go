package lineworks

import (
	"context"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// WaitToAppear is transport.PollUntil for a read of an object that may have been created a moment ago.
func WaitToAppear[T any](ctx context.Context, reference jsonfield.Text, find func(context.Context, jsonfield.Text) (T, bool, error)) (object T, found bool, err error) {
	found, err = transport.PollUntil(ctx, func(ctx context.Context) (found bool, err error) {
		object, found, err = find(ctx, reference)
		return found, err
	})
	return object, found, err
}

// create posts a new object. After a lost reply it adopts what findOurs returns,
// which must be plainly the one sent.
func create[T reply](ctx context.Context, c *Client, r request, findOurs func(context.Context) (T, bool, error)) (T, error) {
	r.once = true
	var created T
	err := transport.WriteOnce(ctx,
		func() (err error) {
			created, err = call[T](ctx, c, r)
			return err
		},
		func(ctx context.Context) (found bool, err error) {
			created, found, err = findOurs(ctx)
			return found, err
		})
	if err != nil {
		var none T
		return none, err
	}
	return created, nil
}
