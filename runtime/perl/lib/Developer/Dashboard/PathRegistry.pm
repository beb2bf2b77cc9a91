package Developer::Dashboard::PathRegistry;

# The folders of the layers and skills, and those that the caller names.
use strict;
use warnings;
use Carp qw(croak);
use Cwd ();
use File::Path ();
use File::Spec ();
use Developer::Dashboard::Missing ();
use Developer::Dashboard::Query ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

my @MADE_ROOTS = qw(
  home_runtime_root runtime_root config_root cli_root cache_root logs_root dashboards_root
  bookmarks_root skills_root temp_root
);
my @OTHER_ROOTS = qw(home current_project_root project_runtime_root state_root collectors_root indicators_root);
my %IS_ROOT     = map { $_ => 1 } @MADE_ROOTS, @OTHER_ROOTS;

sub new {
    my ( $class, %options ) = @_;
    my %place = map { $_ => $options{$_} } qw(home cwd);
    return bless { place => \%place, named => { %{ $options{named_paths} || {} } } }, $class;
}

sub new_from_all_folders {
    my $self = shift->new;
    return $self->register_named_paths( $self->places->{path_aliases} );
}

# For the other modules of this library, which look things up from the registry's folder.
sub ask { return Developer::Dashboard::Query::ask( shift->{place}, @_ ) }

sub places {
    my ($self) = @_;
    $self = $self->new if !ref $self;
    return $self->{places} ||= Developer::Dashboard::Query::as_bytes( $self->ask('places') );
}

sub _root {
    my ( $self, $name ) = @_;
    my $roots = $self->places->{roots};
    my $own   = { skills_root => 'skills', temp_root => 'tmp' }->{$name};
    return $own ? File::Spec->catdir( $roots->{runtime_root}, $own ) : $roots->{$name};
}

{
    no strict 'refs';
    for my $name (@MADE_ROOTS) {
        *$name = sub { $_[0]->ensure_dir( $_[0]->_root($name) ) };
    }
    for my $name (@OTHER_ROOTS) {
        *$name = sub { $_[0]->_root($name) };
    }
}

sub cwd                       { return $_[0]{place}{cwd} // Cwd::getcwd() }
sub current_working_directory { return shift->cwd }

sub runtime_layers { return @{ shift->places->{layers} } }
sub runtime_roots  { return reverse shift->runtime_layers }

sub config_roots     { return reverse @{ shift->places->{config_folders} } }
sub dashboards_roots { return reverse @{ shift->places->{page_folders} } }
sub cli_roots        { return map { File::Spec->catdir( $_, 'cli' ) } shift->runtime_roots }
sub skills_roots     { return map { File::Spec->catdir( $_, 'skills' ) } shift->runtime_roots }

sub installed_skill_roots {
    my ( $self, %options ) = @_;
    return map { $_->{root} } grep { $_->{enabled} || $options{include_disabled} } @{ $self->places->{skills} };
}

sub installed_skill_docker_roots {
    return map { File::Spec->catdir( $_, 'config', 'docker' ) } shift->installed_skill_roots(@_);
}

sub named_paths { return { %{ $_[0]{named} } } }

sub register_named_paths {
    my ( $self, $paths ) = @_;
    $self->{named} = { %{ $self->{named} }, %$paths } if ref $paths eq 'HASH';
    return $self;
}

sub unregister_named_path {
    my ( $self, $name ) = @_;
    delete $self->{named}{$name};
    return $self;
}

sub all_paths {
    my ($self) = @_;
    $self = $self->new_from_all_folders if !ref $self;
    return { %{ $self->places->{roots} }, %{ $self->{named} } };
}

sub resolve_dir {
    my ( $self, $name ) = @_;
    croak 'Missing path name' if !length $name;
    return $name              if File::Spec->file_name_is_absolute($name);
    return $self->$name       if $IS_ROOT{$name};
    utf8::encode($name)       if utf8::is_utf8($name);
    my $path = $self->{named}{$name} // croak "Unknown directory name '$name'";
    return $path =~ s{\A(?:~|\$HOME)(?=/|\z)}{$self->home}er;
}

sub resolve_any {
    my ( $self, @names ) = @_;
    local $@;
    my ($folder) = grep { defined && -d } map { scalar eval { $self->resolve_dir($_) } } @names;
    return $folder;
}

sub ls {
    my ( $self, $name ) = @_;
    my $folder = $self->resolve_dir($name);
    opendir my $handle, $folder or return;
    return map { File::Spec->catfile( $folder, $_ ) } sort( File::Spec->no_upwards( readdir $handle ) );
}

# Runs $action in a folder and comes back, even if it dies.
sub with_dir {
    my ( $self, $name, $action ) = @_;
    my ( $folder, $before ) = ( $self->resolve_dir($name), Cwd::getcwd() );
    chdir $folder or croak "Cannot change to $folder: $!";
    my @results;
    my $succeeded = eval { @results = $action->($folder); 1 };
    chdir $before;
    die $@ if !$succeeded;
    return wantarray ? @results : $results[0];
}

sub ensure_dir {
    my ( undef, $folder ) = @_;
    File::Path::make_path( $folder, { mode => 0700 } ) if !-e $folder;
    return $folder;
}

sub _restrict {
    my ( $path, $mode ) = @_;
    return $path if !length $path || !-e $path;
    chmod $mode, $path or croak "Cannot change the mode of $path: $!";
    return $path;
}

sub secure_dir_permissions { return _restrict( $_[1], 0700 ) }

sub secure_file_permissions {
    my ( undef, $path, %options ) = @_;
    return _restrict( $path, $options{executable} ? 0700 : 0600 );
}

1;
