locals {
  # What a label's input leaves out stays as it is. The API requires an order, so that is the tenant's present one.
  label_unmanaged = { for kind, labels in local.labels : kind => { for key, label in labels : key => [
    for name, value in label : name if value == null && !contains(["name", "display_order"], name)
  ] } }
  label_orders = { for kind, labels in local.labels : kind => { for key, label in labels : key => coalesce(concat(
    [label.display_order],
    [for held in local.in_tenant[kind] : held.display_order if held.name == label.name || held.external_key != null && held.external_key == label.external_key],
    # One that is being renamed may still go by its key.
    [for held in local.in_tenant[kind] : held.display_order if held.name == key || held.external_key == key],
    [1],
  )...) } }
}

resource "lineworks_user_type" "this" {
  for_each = local.labels.user_type

  name                 = each.value.name
  display_order        = local.label_orders.user_type[each.key]
  external_key         = each.value.external_key
  i18n_names           = each.value.i18n_names
  code                 = each.value.code
  unmanaged_attributes = local.label_unmanaged.user_type[each.key]

  lifecycle {
    create_before_destroy = true

    precondition {
      condition     = length(each.value) == length(local.label_attributes.user_type)
      error_message = "\"${each.key}\" of user_types takes only ${join(", ", local.label_attributes.user_type)}."
    }
  }
}

resource "lineworks_level" "this" {
  for_each = local.labels.level

  name                 = each.value.name
  display_order        = local.label_orders.level[each.key]
  external_key         = each.value.external_key
  i18n_names           = each.value.i18n_names
  executive            = each.value.executive
  unmanaged_attributes = local.label_unmanaged.level[each.key]

  lifecycle {
    create_before_destroy = true

    precondition {
      condition     = length(each.value) == length(local.label_attributes.level)
      error_message = "\"${each.key}\" of levels takes only ${join(", ", local.label_attributes.level)}."
    }
  }
}

resource "lineworks_position" "this" {
  for_each = local.labels.position

  name                 = each.value.name
  display_order        = local.label_orders.position[each.key]
  external_key         = each.value.external_key
  i18n_names           = each.value.i18n_names
  unmanaged_attributes = local.label_unmanaged.position[each.key]

  lifecycle {
    create_before_destroy = true

    precondition {
      condition     = length(each.value) == length(local.label_attributes.position)
      error_message = "\"${each.key}\" of positions takes only ${join(", ", local.label_attributes.position)}."
    }
  }
}
