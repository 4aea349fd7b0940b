package resources

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// dataSource implements a data source from its schema and a read function. M is its model.
type dataSource[M any] struct {
	typeName, description, noun string
	attributes                  map[string]schema.Attribute
	read                        func(ctx context.Context, client *api.Client, config M) (M, error)
	client                      *api.Client
}

func (d *dataSource[M]) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = d.typeName
}

func (d *dataSource[M]) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: d.description, Attributes: d.attributes}
}

func (d *dataSource[M]) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	if data, ok := req.ProviderData.(*ProviderData); ok {
		d.client = data.Client
	}
}

func (d *dataSource[M]) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	config := mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	found, err := d.read(ctx, d.client, mapping.ObjectToStruct[M](config))
	if err != nil {
		resp.Diagnostics.Append(errorDiagnostic("find "+d.noun, err))
		return
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, mapping.StructToObject(mapping.ObjectType(d.attributes), found))...)
}

// NewUserDataSource returns the data source superoffice_user.
func NewUserDataSource() datasource.DataSource {
	attributes := maps.Clone(userAttributes)
	maps.DeleteFunc(attributes, func(name string, _ resourceschema.Attribute) bool {
		return name == "on_destroy" || strings.HasPrefix(name, "password_")
	})
	return &dataSource[model]{
		typeName: typeName, noun: "the user", description: "Finds a user by ID, name or login name.", read: readUser,
		attributes: dsschema.WithExactlyOneInput(dsschema.ReadOnly(attributes), "id", "name", "user_name"),
	}
}

func readUser(ctx context.Context, client *api.Client, config model) (model, error) {
	var user api.User
	var found bool
	var err error
	searchedBy, value := "ID", config.ID
	switch {
	case !config.Name.IsNull():
		searchedBy, value = "name", config.Name
		user, found, err = client.UserByName(ctx, value.ValueString(), api.Uncached)
	case !config.UserName.IsNull():
		searchedBy, value = "login name", config.UserName
		user, found, err = client.UserByLogin(ctx, value.ValueString(), api.Uncached)
	case parseID(value) != 0:
		user, found, err = client.User(ctx, parseID(value))
	}
	if err == nil && !found {
		err = fmt.Errorf("no user has the %s %s", searchedBy, value)
	}
	if err != nil {
		return config, err
	}
	// A data source has no private state, so work out afresh which licences come with others, to leave them out of the licenses attribute.
	licenses, err := licenseState{}.afterRead(ctx, client, user)
	return modelOf(user, privateState{Licenses: licenses}), err
}
