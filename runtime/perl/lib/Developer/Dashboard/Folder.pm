package Developer::Dashboard::Folder;

# The folders of `dashboard paths`, as class methods.
use strict;
use warnings;
use Carp qw(croak);
use Cwd ();
use File::Basename ();
use File::Find ();
use File::Path ();
use File::Spec ();
use Developer::Dashboard::Places ();

my %SHORTHANDS = map { $_ => 1 } qw(home tmp dd bookmarks configs postman);
my %own_aliases;

sub _made {
    my ($folder) = @_;
    File::Path::make_path( $folder, { mode => 0700 } ) if !-e $folder;
    return $folder;
}

sub _named {
    my ($name) = @_;
    return $own_aliases{$name}
      // Developer::Dashboard::Places::named( folders => 'DEVELOPER_DASHBOARD_PATH_', $name );
}

sub _existing {
    my ( $class, $where ) = @_;
    return if !length $where;
    return $where if -d $where;
    my $folder = $SHORTHANDS{$where} ? $class->$where : _named($where);
    return defined $folder && -d $folder ? $folder : undef;
}

sub configure {
    my ( undef, %options ) = @_;
    %own_aliases = %{ $options{aliases} || {} };
    return 1;
}

sub home      { return $ENV{HOME} // $ENV{USERPROFILE} }
sub tmp       { return File::Spec->tmpdir }
sub dd        { return _made( _named('runtime_root') ) }
sub bookmarks { return _made( _named('bookmarks_root') ) }
sub configs   { return _made( _named('config_root') ) }
sub postman   { return _made( File::Spec->catdir( configs(), 'postman' ) ) }
sub all       { return Developer::Dashboard::Places::all('folders') }

sub _entry {
    my ( $folder, $name ) = @_;
    my $path = File::Spec->catfile( $folder, $name );
    return { NAME => $name, path => $path, type => -d $path ? 'folder' : 'file', size => ( -s _ ) || 0 };
}

# Folders first, each kind by name.
sub ls {
    my ( $class, $where ) = @_;
    my $folder = $class->_existing($where) // return;
    opendir my $handle, $folder or return;
    my @entries = map  { _entry( $folder, $_ ) } File::Spec->no_upwards( readdir $handle );
    my @ordered = sort { $b->{type} cmp $a->{type} || $a->{NAME} cmp $b->{NAME} } @entries;
    return @ordered;
}

# The folders below ~/projects, ~/src and ~/work whose path there has every word, in any case.
sub locate {
    my ( undef, @words ) = @_;
    @words = grep { length } @words or return;
    my $home = home();
    my @found;
    my $visit = sub {
        return if !-d;
        return $File::Find::prune = 1 if File::Basename::basename($_) eq '.git';
        my $below_home = lc substr $_, length $home;
        push @found, $_ if !grep { index( $below_home, lc ) < 0 } @words;
    };
    File::Find::find( { wanted => $visit, no_chdir => 1 }, $_ )
      for grep { -d } map { "$home/$_" } qw(projects src work);
    @found = sort @found;
    return @found;
}

# Runs $action in a folder and comes back, even if it dies; `stay` names another place to end in.
sub cd {
    my ( $class, $where, $action ) = @_;
    my $folder = $class->_existing($where) // return;
    my $return_to = Cwd::getcwd();
    $folder = File::Spec->rel2abs($folder);
    chdir $folder or return;
    my %visit = (
        caller => $return_to,
        parent => File::Basename::dirname($folder),
        dir    => $folder,
        stay   => sub { $return_to = $_[0] if length $_[0] },
    );
    my $result;
    my $succeeded = eval { $result = $action->( \%visit ); 1 };
    chdir $return_to;
    die $@ if !$succeeded;
    return $result;
}

sub AUTOLOAD {
    my $name   = our $AUTOLOAD =~ s/.*:://r;
    my $folder = _named($name) // croak "Unknown folder '$name'. Add it with: dashboard path add $name DIR";
    return _made($folder);
}

sub DESTROY { }

1;
