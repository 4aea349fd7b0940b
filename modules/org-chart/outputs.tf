output "user_ids" {
  description = "The members' IDs, by key."
  value       = local.user_ids
}

output "org_unit_ids" {
  description = "The teams' IDs, by key."
  value       = { for key, team in lineworks_org_unit.this : key => team.id }
}

output "user_type_ids" {
  description = "The IDs of the managed user types, by key."
  value       = { for key, label in lineworks_user_type.this : key => label.id }
}

output "level_ids" {
  description = "The IDs of the managed levels, by key."
  value       = { for key, label in lineworks_level.this : key => label.id }
}

output "position_ids" {
  description = "The IDs of the managed positions, by key."
  value       = { for key, label in lineworks_position.this : key => label.id }
}
