# By name or by resource ID, in the provider's domain.
terraform import lineworks_custom_property.work_style work_style
