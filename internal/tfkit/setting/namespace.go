package setting

// Namespace is the host and namespace in the source address of both providers.
const Namespace = "terraform.local/community"
