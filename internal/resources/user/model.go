package user

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type model struct {
	member.Config
	OnDestroy types.String   `tfsdk:"on_destroy"`
	Timeouts  timeouts.Value `tfsdk:"timeouts"`
}

var modelType = mapping.ObjectType(resourceSchema(context.Background()).Attributes)

func (m model) objectValue() types.Object { return mapping.StructToObject(modelType, m) }

// defaultTimeout allows for several waits on the API's rate limit, which other apps of the tenant share.
const defaultTimeout = 20 * time.Minute
