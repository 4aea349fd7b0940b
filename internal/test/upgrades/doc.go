// Package upgrades has only tests: that what worked with an earlier version works with this one.
package upgrades
