package Developer::Dashboard::Places;

# The named folders and files behind Folder and File. The executable resolves them, on first use.
use strict;
use warnings;
use Developer::Dashboard::Query ();

my $places;

# $kind is "folders" or "files".
sub all {
    my ($kind) = @_;
    $places ||= Developer::Dashboard::Query::as_bytes( Developer::Dashboard::Query::ask( {}, 'places' ) );
    return { %{ $places->{files} } } if $kind eq 'files';
    return { %{ $places->{roots} }, %{ $places->{path_aliases} } };
}

# A known name, or else one that the variable $prefix + NAME defines.
sub named {
    my ( $kind, $prefix, $name ) = @_;
    utf8::encode($name) if utf8::is_utf8($name);
    return all($kind)->{$name} // ( $ENV{ $prefix . uc $name } || undef );
}

1;
