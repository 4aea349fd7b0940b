package export

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// section is a file with the resources of one type.
type section struct {
	file, noun string
	create     func() resource.Resource
	// comment, if set, opens the file.
	comment string
	// targetType is how references name this type of object. It is empty if nothing refers to it.
	targetType attribute.Target
	// createBeforeDestroy makes Terraform update the members who refer to such an object before it destroys the object.
	createBeforeDestroy bool
	objects             []object

	// declared has a resource block for each of the objects that can be exported.
	declared []*declaration
	// dataSources are blocks that the resources need.
	dataSources []string
}

// object is an API object to import, with candidates for its resource name and the attributes to leave unmanaged.
type object struct {
	id, name   jsonfield.Text
	candidates []jsonfield.Text
	unmanaged  []string
}

// declaration is a resource block.
type declaration struct {
	*target
	object
	// label is the resource's name in its address.
	typeName, label string
	config          types.Object
	// owner, if set, is a team or user type. The resource then gets a count that drops to 0 once the owner is deleted.
	owner *owner
}

// declare works out the configuration of a section's objects, and adds them to all so that others can refer to them.
func (j *job) declare(ctx context.Context, s *section, all targets) error {
	exported, names := j.exportedType(ctx, s.create), namer{}
	for i, o := range s.objects {
		if err := ctx.Err(); err != nil {
			return err
		}
		if i == 0 {
			j.progressf("Describing %s", exported.typeName)
		} else if i%500 == 0 {
			j.progressf("  %d of %d", i, len(s.objects))
		}
		config, err := exported.describe(ctx, o.id, j.domain, o.unmanaged)
		if _, ok := errors.AsType[unplannableError](err); ok {
			j.notef("Left out the %s %q, since %v.", s.noun, o.name, err)
		} else if err != nil {
			return err
		}
		// The object was left out above, or no longer exists.
		if config.IsNull() {
			continue
		}
		d := &declaration{object: o, typeName: exported.typeName, label: names.pick(s.noun, o.candidates...), config: config}
		d.target = &target{id: expression{source: d.address() + ".id"}, name: o.name}
		// If the address does not show the object's name, references get it as a comment. A member's address comes from their login.
		if s.targetType != attribute.ToUser && slug(o.name) != d.label {
			d.target.id.comment = string(o.name)
		}
		if s.declared = append(s.declared, d); s.targetType != "" {
			all[targetKey{s.targetType, o.id}] = d.target
		}
	}
	return nil
}

func (d *declaration) address() string { return d.typeName + "." + d.label }

// render adds a section's file and its imports.
func (j *job) render(s *section, all targets) {
	blocks := slices.Clone(s.dataSources)
	for _, d := range s.declared {
		// d.target is the resource being written, and "" says that these attributes are not nested in another.
		arguments := renderer{all, d.target}.arguments("", d.config.Attributes())
		body := blockBody(arguments)
		if s.createBeforeDestroy {
			body += "\nlifecycle {\ncreate_before_destroy = true\n}\n"
		}
		to := "to = " + d.address()
		if d.owner != nil {
			body, to = d.owner.count()+"\n\n"+body, d.owner.importCondition()+"\n"+to+"[0]"
		}
		blocks = append(blocks, fmt.Sprintf("resource %q %q {\n%s}", d.typeName, d.label, body))
		j.imports = append(j.imports, fmt.Sprintf("import {\n%s\nid = %s\n}", to, quote(d.object.id).source))
	}
	if s.comment != "" && len(blocks) > 0 {
		blocks = slices.Insert(blocks, 0, s.comment)
	}
	j.result.Imports += len(s.declared)
	j.addTerraform(s.file, blocks...)
}

// blockBody writes the one-line arguments, then each longer one after a blank line, and unmanaged_attributes last.
func blockBody(arguments []argument) string {
	var short []argument
	var long, last []string
	for _, a := range arguments {
		switch {
		case a.name == mapping.UnmanagedAttribute:
			last = append(last, lines([]argument{a}))
		case strings.Contains(a.expression.source, "\n"):
			long = append(long, lines([]argument{a}))
		default:
			short = append(short, a)
		}
	}
	return strings.TrimPrefix(strings.Join(slices.Concat([]string{lines(short)}, long, last), "\n"), "\n")
}
