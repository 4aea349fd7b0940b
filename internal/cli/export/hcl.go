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

// resourceFile is a .tf file with the resources of one type.
type resourceFile struct {
	fileName, noun string
	newResource    func() resource.Resource
	// comment, if set, opens the file.
	comment string
	// targetType is how references name this type of object. It is empty if nothing refers to it.
	targetType attribute.Target
	// createBeforeDestroy makes Terraform update the members who refer to such an object before it destroys the object.
	createBeforeDestroy bool
	objects             []importedObject

	// resourceBlocks leaves out the objects that cannot be exported.
	resourceBlocks []*resourceBlock
	// dataSources are blocks that the resources need.
	dataSources []string
}

// importedObject is an API object to import, with candidates for its resource name and the attributes to leave unmanaged.
type importedObject struct {
	id, name       jsonfield.Text
	nameCandidates []jsonfield.Text
	unmanaged      []string
}

type resourceBlock struct {
	*referenceTarget
	importedObject
	typeName, resourceName string
	config                 types.Object
	// owner is the team or user type of an org chart restriction. The resource gets a count, and its import a for_each, that drop them once the owner is gone.
	owner *restrictionOwner
}

// declareResources works out the configuration of a file's objects, and adds them to targets so that other resources can refer to them.
func (j *exportJob) declareResources(ctx context.Context, file *resourceFile, targets referenceTargets) error {
	tfResource, names := j.newExportedType(ctx, file.newResource), uniqueNames{}
	for i, o := range file.objects {
		if err := ctx.Err(); err != nil {
			return err
		}
		if i == 0 {
			j.progressf("Describing %s", tfResource.typeName)
		} else if i%500 == 0 {
			j.progressf("  %d of %d", i, len(file.objects))
		}
		config, err := tfResource.noChangeConfig(ctx, o.id, j.domain, o.unmanaged)
		if _, ok := errors.AsType[unplannableError](err); ok {
			j.notef("Left out the %s %q, since %v.", file.noun, o.name, err)
		} else if err != nil {
			return err
		}
		// The object was left out above, or no longer exists.
		if config.IsNull() {
			continue
		}
		block := &resourceBlock{importedObject: o, typeName: tfResource.typeName, resourceName: names.reserveIdentifier(file.noun, o.nameCandidates...), config: config}
		block.referenceTarget = &referenceTarget{idExpression: expression{source: block.address() + ".id"}, name: o.name}
		// If the resource's address does not show the object's name, references get the name as a comment. A member's address comes from their login.
		if file.targetType != attribute.ToUser && snakeCase(o.name) != block.resourceName {
			block.idExpression.comment = string(o.name)
		}
		if file.resourceBlocks = append(file.resourceBlocks, block); file.targetType != "" {
			targets[targetKey{file.targetType, o.id}] = block.referenceTarget
		}
	}
	return nil
}

func (block *resourceBlock) address() string { return block.typeName + "." + block.resourceName }

// renderResources adds the file and its import blocks to the output.
func (j *exportJob) renderResources(file *resourceFile, targets referenceTargets) {
	blocks := slices.Clone(file.dataSources)
	for _, block := range file.resourceBlocks {
		arguments := valueRenderer{targets: targets, self: block.referenceTarget}.arguments(noParentAttribute, block.config.Attributes())
		body := blockBody(arguments)
		if file.createBeforeDestroy {
			body += "\nlifecycle {\ncreate_before_destroy = true\n}\n"
		}
		to := "to = " + block.address()
		if block.owner != nil {
			body, to = block.owner.countArgument()+"\n\n"+body, block.owner.importCondition()+"\n"+to+"[0]"
		}
		blocks = append(blocks, fmt.Sprintf("resource %q %q {\n%s}", block.typeName, block.resourceName, body))
		j.importBlocks = append(j.importBlocks, fmt.Sprintf("import {\n%s\nid = %s\n}", to, quote(block.importedObject.id).source))
	}
	if file.comment != "" && len(blocks) > 0 {
		blocks = slices.Insert(blocks, 0, file.comment)
	}
	j.result.Imports += len(file.resourceBlocks)
	j.addTerraformFile(file.fileName, blocks...)
}

// blockBody writes the one-line arguments, then each longer one after a blank line, and unmanaged_attributes last.
func blockBody(arguments []argument) string {
	var short []argument
	var long, last []string
	for _, a := range arguments {
		switch {
		case a.name == mapping.UnmanagedAttributesName:
			last = append(last, argumentLines([]argument{a}))
		case strings.Contains(a.expression.source, "\n"):
			long = append(long, argumentLines([]argument{a}))
		default:
			short = append(short, a)
		}
	}
	return strings.TrimPrefix(strings.Join(slices.Concat([]string{argumentLines(short)}, long, last), "\n"), "\n")
}
