# The maps are of type any: a typed object would drop a misspelt attribute without a word, and so clear its value.

variable "users" {
  description = "The members by key, as lineworks_user_file gives them. An attribute may be left out."
  type        = any
  nullable    = false

  validation {
    condition     = alltrue([for key, _ in var.users : key == tostring(key)])
    error_message = "users is a map by key. In a list, removing or moving an entry would give its place to another."
  }
}

variable "fields" {
  description = "The attributes that users carries, and so owns. Where one of them is null, the member's value is cleared. All others stay as they are."
  type        = set(string)
  nullable    = false

  validation {
    condition     = alltrue([for field in var.fields : contains(local.known_fields, field) || startswith(field, "custom_properties.")])
    error_message = "fields takes ${join(", ", local.known_fields)} and custom_properties.<name>."
  }
}

variable "unmanaged_fields" {
  description = "By a user's key, the entries of fields (or custom_properties.<name>) that stay as they are for that one member."
  type        = map(set(string))
  default     = {}
  nullable    = false

  validation {
    condition     = alltrue([for field in flatten(values(var.unmanaged_fields)) : contains(local.known_fields, field) || startswith(field, "custom_properties.")])
    error_message = "unmanaged_fields takes ${join(", ", local.known_fields)} and custom_properties.<name>."
  }
}

variable "org_units" {
  description = "The teams by key, as lineworks_org_unit_file gives them: name, parent and display_order. A name alone will do."
  type        = any
  default     = {}
  nullable    = false

  validation {
    condition     = alltrue([for key, _ in var.org_units : key == tostring(key)])
    error_message = "org_units is a map by key. In a list, removing or moving an entry would give its place to another."
  }
}

variable "user_types" {
  description = "The user types to manage, by key. Each is a name, or an object of name (the key by default), display_order, external_key, i18n_names and code."
  type        = any
  default     = {}
  nullable    = false

  validation {
    condition     = alltrue([for key, _ in var.user_types : key == tostring(key)])
    error_message = "user_types is a map by key. In a list, removing or moving an entry would give its place to another."
  }
}

variable "levels" {
  description = "The levels to manage, as user_types, with executive in place of code."
  type        = any
  default     = {}
  nullable    = false

  validation {
    condition     = alltrue([for key, _ in var.levels : key == tostring(key)])
    error_message = "levels is a map by key. In a list, removing or moving an entry would give its place to another."
  }
}

variable "positions" {
  description = "The positions to manage, as user_types, without code."
  type        = any
  default     = {}
  nullable    = false

  validation {
    condition     = alltrue([for key, _ in var.positions : key == tostring(key)])
    error_message = "positions is a map by key. In a list, removing or moving an entry would give its place to another."
  }
}

variable "manager_relation_name" {
  description = "The name of the relation that points at a member's manager. Relations of other names stay as they are."
  type        = string
  default     = "Manager"
  nullable    = false

  validation {
    condition     = var.manager_relation_name != ""
    error_message = "The relation needs a name."
  }
}

variable "activate_on_hired_date" {
  description = "Whether a member whose hired_date is still ahead is activated on that day, and not at once. A member who is working already never waits."
  type        = bool
  default     = true
  nullable    = false
}

variable "activation_offset" {
  description = "The UTC offset in which that day begins."
  type        = string
  default     = "+09:00"
  nullable    = false

  validation {
    condition     = can(regex("^[+-](0\\d|1[0-4]):[0-5]\\d$", var.activation_offset))
    error_message = "Write the offset as in +09:00."
  }
}

variable "initial_passwords" {
  description = "First passwords by a user's key, in place of an invitation. They are used only to create a member, and are never stored."
  type        = map(string)
  default     = {}
  nullable    = false
  sensitive   = true
  ephemeral   = true
}

variable "external_key_from" {
  description = "What becomes the external key of a user whose input has none, as SSO requires: key, employee_number or email. It replaces a key that the member has in the tenant, and the plan warns of that."
  type        = string
  default     = null

  validation {
    condition     = var.external_key_from == null ? true : contains(["key", "employee_number", "email"], var.external_key_from)
    error_message = "external_key_from is key, employee_number or email."
  }
}

variable "restore_deleted" {
  description = "Whether a row that returns within 7 days of its deletion brings the account back. Its external key or employee number must match."
  type        = bool
  default     = false
  nullable    = false
}
