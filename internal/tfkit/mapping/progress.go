package mapping

// Progress tracks which changes of a create or an update have been applied. M is the Terraform model, and A the API type.
type Progress[M, A any] struct {
	// Planned is the plan, Prior the state that it was made against, and LatestReply the last API response, if there has been one.
	Planned, Prior, LatestReply A
	// Unapplied lists the attributes whose change no response has confirmed yet.
	Unapplied Table[M, A]
}

func (p *Progress[M, A]) MarkApplied(names ...string) { p.Unapplied = p.Unapplied.Without(names...) }

// PlanWithoutUnapplied returns what state should hold: the plan, with the prior value of each unapplied change. plan and prior are Planned and Prior as models.
func (p *Progress[M, A]) PlanWithoutUnapplied(plan, prior M) M {
	p.Unapplied.CopyModel(&plan, prior) // Copies only the listed attributes.
	return plan
}
