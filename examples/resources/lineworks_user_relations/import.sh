# By the member's login, external key or resource ID.
terraform import 'lineworks_user_relations.staff["jun.abe"]' jun.abe@example.com

# With relation_name, add a slash and the name: jun.abe@example.com/Manager
