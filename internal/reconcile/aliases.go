package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// m.given is what a member's row sets in this plan, and m.old.Given what it set in earlier applies. Only an alias that the row set is removed.
// isAtWork is true for current staff, and isClosed for leavers.

// planAliases plans the members' aliases, and the order in which addresses pass from one member to another.
func (p *planner) planAliases() {
	for _, m := range p.members {
		if m.isAtWork() && p.has(fieldAliases) {
			p.planOwnAliases(m)
		}
		// An alias that becomes the login is removed as an alias, even if the row did not set it.
		if login := m.edit.Texts[fieldEmail]; m.changesLogin() && slices.Contains(m.aliasesBefore(), login) && !slices.Contains(m.edit.RemoveAliases, login) {
			m.edit.RemoveAliases = append(m.edit.RemoveAliases, login)
			m.reportAliases()
		}
	}
	teamAddresses := map[jsonfield.Text]*team{}
	for _, t := range p.teams.all {
		for _, address := range t.Addresses {
			teamAddresses[address.Lower()] = t
		}
	}
	takers := map[jsonfield.Text]*member{}
	for _, m := range p.members {
		for _, address := range m.newAddresses() {
			// Matching has reported two rows with one login.
			switch holder, other := p.accounts.living.byLogin[address], takers[address]; {
			case other != nil && other != m && slices.Contains(slices.Concat(m.edit.AddAliases, other.edit.AddAliases), address):
				p.fail(p.placeOf(m.row), "%s is to get the address %s, and so is %s in %s. Correct one of the rows", m.label(), address, other.label(), p.placeOf(other.row))
			case holder != nil && holder != m.account:
				p.fail(p.placeOf(m.row), "the address %s of %s is the login of %s. Correct the row, or free the login first", address, m.label(), describeAccount(holder))
			case teamAddresses[address] != nil:
				p.fail(p.placeOf(m.row), "the address %s of %s belongs to the team %s. Choose another", address, m.label(), p.teams.nameAfter(teamAddresses[address]))
			default:
				p.takeAlias(m, address)
			}
			takers[address] = m
		}
	}
}

var aliasesOfDeleted = topic{"Aliases that a deleted account still has", "They are given by the first apply after that account has been restored or erased, which takes 7 days."}

// planOwnAliases plans the aliases in a member's row. It leaves out one that another, deleted account has, unless this plan restores that account.
func (p *planner) planOwnAliases(m *member) {
	for _, cell := range m.row.AliasEmails {
		alias := jsonfield.Text(cell).Lower()
		// holder is the member's own account if no deleted one has the address. planAliases checks the living ones.
		holder := cmp.Or(p.accounts.deleted.byAlias[alias], p.accounts.deleted.byLogin[alias], m.account)
		if other := p.byID[holder.ID]; holder == m.account || p.accounts.living.byAlias[alias] == m.account || other != nil && other.state == restoring {
			m.given.Aliases = append(m.given.Aliases, alias)
		} else {
			p.warn(aliasesOfDeleted, string(alias)+" for "+m.label())
		}
	}
	slices.Sort(m.given.Aliases)
	held := m.aliasesBefore()
	for _, alias := range m.given.Aliases {
		// A restored account may come back without its aliases.
		if !slices.Contains(held, alias) || m.isNewOrRestored() {
			m.edit.AddAliases = append(m.edit.AddAliases, alias)
		}
	}
	for _, alias := range held {
		if !slices.Contains(m.given.Aliases, alias) && slices.Contains(m.old.Given.Aliases, alias) {
			m.edit.RemoveAliases = append(m.edit.RemoveAliases, alias)
		}
	}
	m.reportAliases()
}

// aliasesBefore returns the account's aliases. If the API hides them, it returns those that earlier applies set.
func (m *member) aliasesBefore() []jsonfield.Text {
	if !m.account.AliasEmails.Present {
		return m.old.Given.Aliases
	}
	var held []jsonfield.Text
	for _, alias := range m.account.AliasEmails.Value {
		held = append(held, alias.Lower())
	}
	slices.Sort(held)
	return held
}

func (m *member) reportAliases() {
	m.changes = slices.DeleteFunc(m.changes, func(c Change) bool { return c.Field == fieldAliases })
	if len(m.edit.AddAliases)+len(m.edit.RemoveAliases) > 0 {
		before := m.aliasesBefore()
		m.reportValue(Change{Field: fieldAliases, From: joinTexts(before), To: joinTexts(editList(before, m.edit.AddAliases, m.edit.RemoveAliases, sameAddress))})
	}
}

func joinTexts(texts []jsonfield.Text) string {
	var all []string
	for _, text := range texts {
		all = append(all, string(text))
	}
	return strings.Join(all, ", ")
}

// newAddresses returns the login and the aliases that the edit sets.
func (m *member) newAddresses() []jsonfield.Text {
	if login, ok := m.edit.Texts[fieldEmail]; ok {
		return append([]jsonfield.Text{login}, m.edit.AddAliases...)
	}
	return m.edit.AddAliases
}

// takeAlias makes taker's edit wait until the member who has address as an alias has given it up. A leaver gives it up if their row set it.
func (p *planner) takeAlias(taker *member, address jsonfield.Text) {
	holder := cmp.Or(p.accounts.living.byAlias[address], p.accounts.deleted.byAlias[address])
	if holder == nil || holder == taker.account {
		return
	}
	giver := p.byID[holder.ID]
	if giver != nil && giver.isClosed() && giver.hasLivingAccount() && slices.Contains(giver.old.Given.Aliases, address) {
		giver.edit.RemoveAliases = append(giver.edit.RemoveAliases, address)
		giver.reportAliases()
	}
	if giver == nil || !slices.Contains(giver.edit.RemoveAliases, address) {
		p.fail(p.placeOf(taker.row), "the address %s of %s is an alias of %s, who keeps it. Correct the row, or remove the alias in the Admin console", address, taker.label(), describeAccount(holder))
		return
	}
	taker.aliasGivers = append(taker.aliasGivers, giver)
	giver.givesAlias = true
}
