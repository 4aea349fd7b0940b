# By the member's login, external key or resource ID.
terraform import 'lineworks_user_relations.staff["jun.abe"]' jun.abe@example.com
