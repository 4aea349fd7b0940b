package crud

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
)

// DomainSelector returns the attribute that selects the domain to look in.
func DomainSelector(about string) schema.Attribute {
	return schema.Int32Attribute{Optional: true, Computed: true, MarkdownDescription: about + " Defaults to the provider's."}
}
