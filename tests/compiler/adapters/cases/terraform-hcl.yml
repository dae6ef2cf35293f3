about: Roles in Terraform source files, which only Terraform can evaluate.
refusedWith: ["main.tf", "terraform show -json"]
input:
  main.tf: |
    terraform {
      required_providers {
        opensearch = { source = "opensearch-project/opensearch" }
      }
    }

    provider "opensearch" {
      username = "admin"
      password = var.admin_password
    }

    locals {
      crews = {
        pilots = "tides"
        cranes = "cargo"
      }
      reading = ["read", "indices:admin/get"]
    }

    resource "opensearch_role" "crew" {
      for_each  = local.crews
      role_name = "${each.key}_reader"

      index_permissions {
        index_patterns  = ["${var.prefix}-${each.value}-*"]
        allowed_actions = local.reading
      }
    }

    resource "opensearch_roles_mapping" "crew" {
      for_each      = local.crews
      role_name     = opensearch_role.crew[each.key].role_name
      backend_roles = [each.key]
    }

    resource "opensearch_role" "clerk" {
      role_name           = "berth_clerk"
      cluster_permissions = ["cluster_monitor"]

      index_permissions {
        index_patterns          = ["${var.prefix}-berths"]
        allowed_actions         = ["read"]
        field_level_security    = ["~fee"]
        document_level_security = jsonencode({ term = { open = true } })
      }

      index_permissions {
        index_patterns          = ["notes-$${user.name}"]
        allowed_actions         = ["read"]
        document_level_security = <<-JSON
          {"term": {"port": "${var.prefix}"}}
        JSON
      }
    }

    resource "opensearch_roles_mapping" "clerk" {
      role_name = opensearch_role.clerk.role_name
      users     = ["odile"]
    }
  variables.tf: |
    variable "prefix" {
      type    = string
      default = "harbor"
    }

    # No default, but no role or mapping needs it.
    variable "admin_password" {
      type      = string
      sensitive = true
    }
