package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// planAliases plans the members' aliases, and the order in which addresses pass from one member to another.
// An alias is removed only if the member's row of the staff list set it in an earlier apply (m.prior.AppliedValues).
func (p *planner) planAliases() {
	for _, m := range p.members {
		if m.isCurrentStaff() && p.hasColumn(fieldAliases) {
			p.planRowAliases(m)
		}
		// An alias that becomes the login is removed as an alias, even if the row did not set it.
		if login := m.edit.Texts[fieldEmail]; m.changesLogin() && slices.Contains(m.currentAliases(), login) && !slices.Contains(m.edit.RemoveAliases, login) {
			m.edit.RemoveAliases = append(m.edit.RemoveAliases, login)
			m.reportAliasChange()
		}
	}
	teamAddresses := map[jsonfield.Text]*plannedTeam{}
	for _, t := range p.teamTree.all {
		for _, address := range t.Addresses {
			teamAddresses[address.Lower()] = t
		}
	}
	takers := map[jsonfield.Text]*member{}
	for _, m := range p.members {
		for _, address := range m.newAddresses() {
			// Two rows with one login have been reported already, so the first case is only for a clash that involves an alias.
			switch holder, other := p.accounts.undeleted.byLogin[address], takers[address]; {
			case other != nil && other != m && slices.Contains(slices.Concat(m.edit.AddAliases, other.edit.AddAliases), address):
				p.fail(p.rowLocation(m.row), "%s is to get the address %s, and so is %s in %s. Correct one of the rows",
					m.describe(), address, other.describe(), p.rowLocation(other.row))
			case holder != nil && holder != m.account:
				p.fail(p.rowLocation(m.row), "the address %s of %s is the login of %s. Correct the row, or free the login first", address, m.describe(), describeAccount(holder))
			case teamAddresses[address] != nil:
				p.fail(p.rowLocation(m.row), "the address %s of %s belongs to the team %s. Choose another", address, m.describe(), p.teamTree.plannedDisplayName(teamAddresses[address]))
			default:
				p.awaitAliasRelease(m, address)
			}
			takers[address] = m
		}
	}
}

var aliasesOfDeletedWarning = warningTopic{"Aliases that a deleted account still has",
	"They are given by the first apply after that account has been restored or erased, which takes 7 days."}

// planRowAliases plans the aliases in a member's row. It leaves out one that another, deleted account has, unless this plan restores that account.
func (p *planner) planRowAliases(m *member) {
	for _, cell := range m.row.AliasEmails {
		alias := jsonfield.Text(cell).Lower()
		// holder is the member's own account if no deleted one has the address. planAliases checks the undeleted accounts.
		holder := cmp.Or(p.accounts.deleted.byAlias[alias], p.accounts.deleted.byLogin[alias], m.account)
		if other := p.memberByID[holder.ID]; holder == m.account || p.accounts.undeleted.byAlias[alias] == m.account || other != nil && other.status == statusRestoring {
			m.plannedValues.Aliases = append(m.plannedValues.Aliases, alias)
		} else {
			p.warn(aliasesOfDeletedWarning, string(alias)+" for "+m.describe())
		}
	}
	slices.Sort(m.plannedValues.Aliases)
	current := m.currentAliases()
	for _, alias := range m.plannedValues.Aliases {
		// A restored account may come back without its aliases.
		if !slices.Contains(current, alias) || m.isNewOrRestored() {
			m.edit.AddAliases = append(m.edit.AddAliases, alias)
		}
	}
	for _, alias := range current {
		if !slices.Contains(m.plannedValues.Aliases, alias) && slices.Contains(m.prior.AppliedValues.Aliases, alias) {
			m.edit.RemoveAliases = append(m.edit.RemoveAliases, alias)
		}
	}
	m.reportAliasChange()
}

// currentAliases returns the account's aliases. If the API hides them, it returns those that earlier applies set.
func (m *member) currentAliases() []jsonfield.Text {
	if !m.account.AliasEmails.Present {
		return m.prior.AppliedValues.Aliases
	}
	var current []jsonfield.Text
	for _, alias := range m.account.AliasEmails.Value {
		current = append(current, alias.Lower())
	}
	slices.Sort(current)
	return current
}

func (m *member) reportAliasChange() {
	m.changes = slices.DeleteFunc(m.changes, func(c Change) bool { return c.Field == fieldAliases })
	if len(m.edit.AddAliases)+len(m.edit.RemoveAliases) > 0 {
		before := m.currentAliases()
		m.reportValueChange(Change{Field: fieldAliases, From: joinTexts(before), To: joinTexts(editList(before, m.edit.AddAliases, m.edit.RemoveAliases, sameAddress))})
	}
}

func joinTexts(texts []jsonfield.Text) string {
	var all []string
	for _, text := range texts {
		all = append(all, string(text))
	}
	return strings.Join(all, ", ")
}

func (m *member) newAddresses() []jsonfield.Text {
	if login, ok := m.edit.Texts[fieldEmail]; ok {
		return append([]jsonfield.Text{login}, m.edit.AddAliases...)
	}
	return m.edit.AddAliases
}

// awaitAliasRelease makes taker's edit wait until the member who has address as an alias has given it up. A leaver gives it up if their row set it.
func (p *planner) awaitAliasRelease(taker *member, address jsonfield.Text) {
	holder := cmp.Or(p.accounts.undeleted.byAlias[address], p.accounts.deleted.byAlias[address])
	if holder == nil || holder == taker.account {
		return
	}
	giver := p.memberByID[holder.ID]
	if giver != nil && giver.isLeaver() && giver.hasUndeletedAccount() && slices.Contains(giver.prior.AppliedValues.Aliases, address) {
		giver.edit.RemoveAliases = append(giver.edit.RemoveAliases, address)
		giver.reportAliasChange()
	}
	if giver == nil || !slices.Contains(giver.edit.RemoveAliases, address) {
		p.fail(p.rowLocation(taker.row), "the address %s of %s is an alias of %s, who keeps it. Correct the row, or remove the alias in the Admin console",
			address, taker.describe(), describeAccount(holder))
		return
	}
	taker.aliasGivers = append(taker.aliasGivers, giver)
	giver.givesAlias = true
}
