package crud

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Catalog adds data sources and a list resource to a Spec, the description of a resource type. M is the Terraform model, and A the API type.
type Catalog[M any, A lineworks.Object] struct {
	*Spec[M, A]
	// Plural is the plural data source's name without "lineworks_", and the name of its list attribute.
	Plural     string
	Collection func(c *lineworks.Client, domainID int32) lineworks.Collection[A]
	// ReadOmittedFields, if set, reads the fields of an object that a list response leaves out.
	ReadOmittedFields func(ctx context.Context, c *lineworks.Client, listed A) (A, error)
	// ReadOnlyTexts are string attributes that only the data sources have, by name.
	ReadOnlyTexts map[string]ReadOnlyText[A]
}

// ReadOnlyText is the description of a data source attribute, and the function that reads it from a reply.
type ReadOnlyText[A any] struct {
	Description string
	Value       func(A) jsonfield.Text
}

func (c *Catalog[M, A]) pluralNoun() string { return strings.ReplaceAll(c.Plural, "_", " ") }

func (c *Catalog[M, A]) withOmittedFields(ctx context.Context, t *tenant.Tenant, listed A) (A, error) {
	if c.ReadOmittedFields == nil {
		return listed, nil
	}
	return c.ReadOmittedFields(ctx, t.Cached(tenant.ProviderDomain).Client, listed) // This client may answer from cached listings of the domain.
}

func (c *Catalog[M, A]) dataSourceAttributes() map[string]schema.Attribute {
	attributes := dsschema.ReadOnly(c.Attributes)
	delete(attributes, mapping.UnmanagedAttributesName)
	for name, text := range c.ReadOnlyTexts {
		attributes[name] = dsschema.ComputedString(text.Description)
	}
	return attributes
}

func (c *Catalog[M, A]) dataSourceObject(t types.ObjectType, reply A) types.Object {
	texts := map[string]attr.Value{}
	for name, text := range c.ReadOnlyTexts {
		texts[name] = mapping.FromText(text.Value(reply))
	}
	return dsschema.WithEmptyCollections(mapping.StructToObject(t, c.Model(reply), texts))
}

// DataSources returns the data source for one object, and the one for all.
func (c *Catalog[M, A]) DataSources() []func() datasource.DataSource {
	return []func() datasource.DataSource{
		func() datasource.DataSource {
			return &singularDataSource[M, A]{tenant.DataSource{TypeName: c.TypeName}, c}
		},
		func() datasource.DataSource {
			return &pluralDataSource[M, A]{tenant.DataSource{TypeName: "lineworks_" + c.Plural}, c}
		},
	}
}

type singularDataSource[M any, A lineworks.Object] struct {
	tenant.DataSource
	catalog *Catalog[M, A]
}

func (d *singularDataSource[M, A]) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	attributes := d.catalog.dataSourceAttributes()
	keys := slices.DeleteFunc([]string{"id", "external_key", "name"}, func(key string) bool { return attributes[key] == nil })
	attributes = dsschema.WithExactlyOneInput(attributes, keys...)
	attributes["domain_id"] = DomainSelector("The domain in which to look for `name`, or for the `external_key` of a level or position.")
	resp.Schema = schema.Schema{MarkdownDescription: "Looks up one " + d.catalog.Noun + ".", Attributes: attributes}
}

func (d *singularDataSource[M, A]) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags, c := &resp.Diagnostics, d.catalog
	config := new(lifecycle.GetModel[CommonFields](ctx, req.Config, diags))
	if diags.HasError() {
		return
	}
	sought := cmp.Or(mapping.ToText(config.Name), mapping.ToText(config.ID), lineworks.ByExternalKey(mapping.ToText(config.ExternalKey)))
	matches, err := d.search(ctx, *config, sought)
	switch {
	case err != nil:
		diags.Append(DiagsIfError(fmt.Sprintf("read %s %s", c.Noun, sought), err)...)
	case len(matches) == 0:
		diags.AddError("No such "+c.Noun, fmt.Sprintf("There is no %s %s. The data source lineworks_%s lists those that there are.", c.Noun, sought, c.Plural))
	case len(matches) > 1:
		var lines []string
		for _, match := range matches {
			lines = append(lines, fmt.Sprintf("  id = %q, external_key = %q", match.Identity().ID, match.Identity().ExternalKey))
		}
		diags.AddAttributeError(path.Root("name"), fmt.Sprintf("%d %ss are named %s", len(matches), c.Noun, sought),
			"Look the one that you mean up by id or external_key:\n\n"+strings.Join(lines, "\n"))
	default:
		diags.Append(resp.State.Set(ctx, c.dataSourceObject(mapping.ObjectType(c.dataSourceAttributes()), matches[0]))...)
	}
}

func (d *singularDataSource[M, A]) search(ctx context.Context, config CommonFields, sought jsonfield.Text) (matches []A, err error) {
	domain := cmp.Or(config.DomainID.ValueInt32(), d.DomainID)
	collection := d.catalog.Collection(d.Cached(domain).Client, domain)
	if !config.Name.IsNull() {
		matches, err = collection.ListByName(ctx, domain, sought)
	} else if match, found, findErr := collection.FindInAnyDomain(ctx, sought); found {
		matches = []A{match}
	} else {
		err = findErr
	}
	if len(matches) == 1 {
		matches[0], err = d.catalog.withOmittedFields(ctx, d.Tenant, matches[0])
	}
	return matches, err
}

type pluralDataSource[M any, A lineworks.Object] struct {
	tenant.DataSource
	catalog *Catalog[M, A]
}

func (d *pluralDataSource[M, A]) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the " + d.catalog.pluralNoun() + " of a domain.",
		Attributes: map[string]schema.Attribute{
			"domain_id":      DomainSelector("The domain to list."),
			d.catalog.Plural: dsschema.ComputedObjectList("The "+d.catalog.pluralNoun()+".", d.catalog.dataSourceAttributes()),
		},
	}
}

func (d *pluralDataSource[M, A]) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags, c := &resp.Diagnostics, d.catalog
	config := new(lifecycle.GetModel[CommonFields](ctx, req.Config, diags))
	if diags.HasError() {
		return
	}
	// ListInDomain sets config.DomainID to the domain that it listed.
	listed, err := ListInDomain(ctx, d.Tenant, &config.DomainID, func(ctx context.Context, domainID int32) ([]A, error) { return c.list(ctx, d.Tenant, domainID) })
	for i := 0; i < len(listed) && err == nil; i++ {
		listed[i], err = c.withOmittedFields(ctx, d.Tenant, listed[i])
	}
	if diags.Append(DiagsIfError("list "+c.pluralNoun(), err)...); diags.HasError() {
		return
	}
	t := mapping.ObjectType(c.dataSourceAttributes())
	objects := mapping.List(t, listed, func(a A) types.Object { return c.dataSourceObject(t, a) })
	diags.Append(resp.State.SetAttribute(ctx, path.Root("domain_id"), config.DomainID)...)
	diags.Append(resp.State.SetAttribute(ctx, path.Root(c.Plural), dsschema.OrEmptyList(objects))...)
}

func (c *Catalog[M, A]) list(ctx context.Context, t *tenant.Tenant, domainID int32) ([]A, error) {
	return c.Collection(t.Cached(domainID).Client, domainID).List(ctx, domainID)
}

// NewListResource returns the list resource. Its Fill sets the attributes of a listed resource, which starts with only its id.
func (c *Catalog[M, A]) NewListResource() list.ListResource {
	return &ListResource[A]{
		Resource: tenant.Resource{TypeName: c.TypeName}, Plural: c.pluralNoun(), ListAll: c.list,
		IDAndDisplayName: func(a A) (id, displayName jsonfield.Text) { return a.Identity().ID, a.Identity().Name },
		Fill: func(ctx context.Context, t *tenant.Tenant, listed A, resource *tfsdk.Resource) diag.Diagnostics {
			full, err := c.withOmittedFields(ctx, t, listed)
			return append(DiagsIfError("read "+c.LabelOf(c.Model(listed)), err), resource.Set(ctx, c.objectValue(c.Model(full)))...)
		},
	}
}

// DomainSelector returns the attribute that selects the domain to look in.
func DomainSelector(about string) schema.Attribute {
	return schema.Int32Attribute{Optional: true, Computed: true, MarkdownDescription: about + " Defaults to the provider's."}
}
